using System.Collections.Concurrent;
using System.Net;
using System.Threading.Channels;
using HandLab.Agent.Link;
using HandLab.Agent.Sources;
using HandLab.Agent.Spooling;
using HandLab.Recordings;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;

namespace HandLab.Agent;

/// <summary>
/// Keeps a station doing what the server has assigned to it. It asks rather than waits to be told, so no command can be
/// lost with a connection.
/// </summary>
internal sealed class StationAgent : IDisposable
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1),
        PreviewInterval = TimeSpan.FromMilliseconds(250);

    private readonly ICaptureSource _source;
    private readonly StationIdentity _identity;
    private readonly string _spoolFolder;
    private readonly TextWriter _log;
    private readonly ConcurrentQueue<SessionSpool> _spools;
    private readonly Channel<bool> _wakeUps = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private readonly Lock _captureGate = new();
    private readonly ServerClock _serverClock = new();
    private Capture? _capture;
    private string? _lastStatus;

    private StationAgent(ICaptureSource source, StationIdentity identity, string spoolFolder, TextWriter log) =>
        (_source, _identity, _spoolFolder, _log, _spools) = (
            source,
            identity,
            spoolFolder,
            log,
            new(SessionSpool.Recover(spoolFolder))
        );

    /// <summary>Runs until cancelled, reconnecting for as long as it takes. The caller has claimed the data folder.</summary>
    public static async Task RunAsync(
        AgentOptions options,
        ICaptureSource source,
        TextWriter log,
        CancellationToken cancellation
    )
    {
        var identity = await StationIdentity.ObtainAsync(options, cancellation);
        using var agent = new StationAgent(
            source,
            identity,
            PrivateFiles.CreateFolder(Path.Combine(options.DataFolder, "spool")),
            TextWriter.Synchronized(log)
        );
        try
        {
            while (true)
            {
                await agent.ServeOneConnectionAsync(cancellation);
                await Task.Delay(Heartbeat, cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Being asked to stop is the normal way out.
        }
    }

    public void Dispose() => StopCapture(_ => true, EndReason.StationRestarted);

    private async Task ServeOneConnectionAsync(CancellationToken cancellation)
    {
        await using var hub = new HubConnectionBuilder()
            .WithUrl(new Uri(_identity.Server, IngestProtocol.HubPath), http =>
                http.AccessTokenProvider = () => Task.FromResult<string?>(_identity.Key)
            )
            .AddMessagePackProtocol()
            .Build();
        hub.On(IngestProtocol.Wake, () =>
        {
            _wakeUps.Writer.TryWrite(true);
        });
        using var connection = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            await hub.StartAsync(cancellation);
            var uploader = new Uploader(
                _spools,
                sessionId => StopCapture(capturing => capturing == sessionId, EndReason.Stopped),
                _log
            );
            Task[] loops = [FollowAssignmentsAsync(hub, connection.Token), uploader.RunAsync(hub, connection.Token)];
            var ended = await Task.WhenAny(loops);
            await connection.CancelAsync();
            await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await ended;
        }
        catch (HttpRequestException error) when (error.StatusCode == HttpStatusCode.Unauthorized)
        {
            throw new BadInputException(
                $"{_identity.Server} no longer knows this station. Pair it again with a new code from Stations in the dashboard.",
                error
            );
        }
        catch (Exception error) when (error is not BadInputException && !cancellation.IsCancellationRequested)
        {
            Announce(
                $"Waiting for {_identity.Server} ({error.Message}). Any recording goes on, and is sent when it is back."
            );
        }
    }

    private async Task FollowAssignmentsAsync(HubConnection hub, CancellationToken cancellation)
    {
        while (true)
        {
            var assignment = await ReportAsync(hub, cancellation);
            Announce($"Connected to {_identity.Server} as \"{_identity.Name}\". Start a session in the dashboard.");
            StopCapture(
                capturing => assignment is not { Task: StationTask.Record } || assignment.SessionId != capturing,
                EndReason.Stopped
            );
            if (assignment is { Task: StationTask.Preview })
            {
                await hub.InvokeAsync(
                    IngestProtocol.Preview,
                    assignment.SessionId,
                    _source.Info,
                    _source.Preview(assignment).ToArray(),
                    cancellation
                );
            }
            else if (assignment is not null && _spools.All(spool => spool.SessionId != assignment.SessionId))
            {
                Begin(assignment);
            }

            using var pause = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            pause.CancelAfter(
                assignment is { Task: StationTask.Preview } && assignment.SessionId != Guid.Empty
                    ? PreviewInterval
                    : Heartbeat
            );
            await ((Task)_wakeUps.Reader.ReadAsync(pause.Token).AsTask()).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
        }
    }

    private async Task<Assignment?> ReportAsync(HubConnection hub, CancellationToken cancellation)
    {
        _serverClock.Add(
            StationClock.Now,
            await hub.InvokeAsync<double>(IngestProtocol.Clock, cancellation),
            StationClock.Now
        );
        var health = new StationHealth(
            _source.Health,
            _spools.Sum(spool => spool.BacklogBytes),
            _serverClock.OffsetSeconds,
            _serverClock.RoundTripSeconds
        );
        return await hub.InvokeAsync<Assignment?>(
            IngestProtocol.Report,
            new StationReport(IngestProtocol.Version, _source.Info) { Health = health },
            cancellation
        );
    }

    /// <summary>A session that cannot be recorded gets an empty spool, whose delivery ends it.</summary>
    private void Begin(Assignment assignment)
    {
        var (info, zero) = (_source.Info, StationClock.Now);
        var spool = SessionSpool.Create(
            _spoolFolder,
            assignment.SessionId,
            info.Kind == SourceKind.Device ? info with { ZeroUnixSeconds = _serverClock.At(zero) } : info
        );
        if (assignment is { Task: StationTask.Record, HasData: false })
        {
            StopCapture(_ => true, EndReason.Stopped);
            lock (_captureGate)
                _capture = new(stop => _source.Capture(assignment, zero, stop), spool, _log);
            _log.WriteLine("Recording.");
        }
        else
        {
            spool.Close(assignment.HasData ? EndReason.StationRestarted : EndReason.Stopped);
        }

        _spools.Enqueue(spool);
    }

    private void StopCapture(Func<Guid, bool> applies, EndReason reason)
    {
        lock (_captureGate)
        {
            if (_capture is null || !applies(_capture.SessionId))
                return;
            _capture.Stop(reason);
            _capture.Dispose();
            _capture = null;
        }
    }

    private void Announce(string status)
    {
        if (status != _lastStatus)
            _log.WriteLine(_lastStatus = status);
    }
}
