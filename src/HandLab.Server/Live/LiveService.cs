using System.Collections.Concurrent;
using System.Threading.Channels;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Calibrations;
using HandLab.Server.Ingest;
using HandLab.Server.Sessions;

namespace HandLab.Server.Live;

/// <summary>Runs a live pipeline for each session that is sent to this server, each on its own thread, so that one's failure or slowness touches no other.</summary>
internal sealed partial class LiveService(
    LiveFeed feed,
    LiveGuides guides,
    RecordingStore recordings,
    ILogger<LiveService> log
) : BackgroundService
{
    private readonly ConcurrentDictionary<Guid, LiveInbox> _inboxes = [];
    private readonly Channel<Action> _toStart = Channel.CreateUnbounded<Action>();

    /// <summary>Never waits.</summary>
    public void Add(Session session, SourceInfo source, IReadOnlyList<Packet> packets)
    {
        if (packets.Count == 0)
            return;
        if (!_inboxes.ContainsKey(session.Id) && new LiveInbox() is var fresh && _inboxes.TryAdd(session.Id, fresh))
            _toStart.Writer.TryWrite(() => Run(session, source, fresh, packets[0]));
        _inboxes.GetValueOrDefault(session.Id)?.Add(packets.Select(packet => packet.Reading));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        feed.Released += End;
        await using var closing = stoppingToken.Register(() => _inboxes.Keys.ToList().ForEach(End));
        await foreach (var run in _toStart.Reader.ReadAllAsync(stoppingToken))
            new Thread(run.Invoke) { IsBackground = true, Name = "Live pipeline" }.Start();
    }

    private void End(Guid sessionId)
    {
        if (_inboxes.TryRemove(sessionId, out var inbox))
            inbox.Close();
    }

    private void Run(Session session, SourceInfo source, LiveInbox inbox, Packet first)
    {
        var guide = guides.Open(session);
        try
        {
            ILiveView view = session.Purpose switch
            {
                SessionPurpose.Assessment => new LiveSession(source, session.TrackingOptions, guide),
                SessionPurpose.LensCalibration => new LensGuide(),
                _ => new CalibrationGuide(source, session.Purpose),
            };

            // After a restart, or a move from another server, zero must still be the pose in which the recording began.
            view.CatchUp(
                recordings
                    .Open(session.Id)
                    ?.ReadPackets()
                    .TakeWhile(packet =>
                        (packet.Sequence, packet.Reading.Stream) != (first.Sequence, first.Reading.Stream)
                    )
                    ?? []
            );
            while (inbox.Take() is { } item)
            {
                if (view.Add(item) is { } update && !inbox.IsClosed)
                    feed.Publish(session.Id, update with { SkippedFrames = inbox.SkippedFrames });
            }
        }
        catch (Exception error)
        {
            LogFailure(error, session.Id);
            inbox.Close();
            feed.Publish(
                session.Id,
                new() { Quality = [new("Tracking", "Failed", Levels.Poor)], AdviceCode = AdviceCodes.LiveViewFailed }
            );
        }
        finally
        {
            guides.Close(session.Id, guide);
        }
    }

    [LoggerMessage(LogLevel.Error, "The live pipeline of session {SessionId} failed")]
    private partial void LogFailure(Exception error, Guid sessionId);
}
