using System.Collections.Concurrent;
using System.Threading.Channels;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Wire;

namespace HandLab.Server.Ingest;

/// <summary>
/// Writes the raw recordings. Each session's work goes to one of a few lanes, each a thread, so that waiting for the disk holds up
/// neither requests nor most other sessions. Each piece of work takes the file's turn, so any server may be sent the next batch.
/// </summary>
internal sealed class RecorderService(RecordingStore store, TimeProvider time) : BackgroundService
{
    private readonly Channel<Action>[] _lanes =
    [
        .. Enumerable.Range(0, 4).Select(_ => Channel.CreateBounded<Action>(16)),
    ];
    private readonly ConcurrentDictionary<Guid, RecordingWriter> _writers = [];

    public IEnumerable<Guid> OpenSessions => _writers.Keys;

    /// <summary>Completes once the batch is on disk, with the packets that were not repeats.</summary>
    public Task<(Receipt Receipt, IReadOnlyList<Packet> Fresh)> AppendAsync(Batch batch, CancellationToken cancellation)
    {
        var arrival = time.GetUtcNow();
        return InTurnAsync<(Receipt, IReadOnlyList<Packet>)>(
            batch.SessionId,
            () =>
            {
                var writer = _writers.GetOrAdd(batch.SessionId, id =>
                    RecordingWriter.OpenOrCreate(store.PathOf(id), batch.Source)
                );
                if (!batch.Source.Streams.SequenceEqual(writer.Source.Streams))
                    return (new(writer.Next, "The station's sensors changed during the session."), []);
                var fresh = writer.Append(batch.Packets, arrival);
                return (new(writer.Next), fresh);
            },
            cancellation
        );
    }

    /// <summary>Indexes and closes the recording, if there is one.</summary>
    public Task FinishAsync(Guid sessionId, CancellationToken cancellation) =>
        InTurnAsync(
            sessionId,
            () =>
            {
                using var writer =
                    _writers.TryRemove(sessionId, out var open) ? open
                    : store.Exists(sessionId) ? RecordingWriter.Open(store.PathOf(sessionId))
                    : null;
                writer?.Finish();
                return true;
            },
            cancellation
        );

    public ValueTask ReleaseAsync(Guid sessionId, CancellationToken cancellation) =>
        LaneOf(sessionId).WriteAsync(() => Release(sessionId), cancellation);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var closing = stoppingToken.Register(() =>
            Array.ForEach(_lanes, lane => lane.Writer.TryComplete())
        );
        await Task.WhenAll(
            _lanes.Select(lane =>
                Task.Factory.StartNew(
                    () =>
                    {
                        foreach (
                            var work in lane
                                .Reader.ReadAllAsync(CancellationToken.None)
                                .ToBlockingEnumerable(CancellationToken.None)
                        )
                        {
                            work();
                        }
                    },
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            )
        );
        foreach (var writer in _writers.Values)
            writer.Dispose();
    }

    private void Release(Guid sessionId)
    {
        if (_writers.TryRemove(sessionId, out var writer))
            writer.Dispose();
    }

    private ChannelWriter<Action> LaneOf(Guid sessionId) =>
        _lanes[(uint)sessionId.GetHashCode() % _lanes.Length].Writer;

    private async Task<T> InTurnAsync<T>(Guid sessionId, Func<T> work, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        await LaneOf(sessionId)
            .WriteAsync(
                () =>
                {
                    try
                    {
                        using var turn = store.TakeTurn(sessionId);
                        if (_writers.GetValueOrDefault(sessionId) is { IsOvertaken: true })
                            Release(sessionId);
                        done.SetResult(work());
                    }
                    catch (Exception error)
                    {
                        // The file may end in half a batch. Opening it again cuts that off, and the station resends.
                        Release(sessionId);
                        done.SetException(error);
                    }
                },
                cancellation
            );
        return await done.Task;
    }
}
