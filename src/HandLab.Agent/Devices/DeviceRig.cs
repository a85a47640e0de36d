using System.Collections.Concurrent;
using HandLab.Agent.Sources;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;

namespace HandLab.Agent.Devices;

/// <summary>Keeps a station's devices open, each on a thread of its own, and opens again any that fails. Outside a session their readings go nowhere.</summary>
internal sealed class DeviceRig : ICaptureSource
{
    private const int MostWaiting = 8192;
    private const double FreshSeconds = 1;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly IReadOnlyList<IDevice> _devices;
    private readonly TextWriter _log;
    private readonly Thread[] _threads;
    private readonly CancellationTokenSource _stop = new();
    private readonly Dictionary<string, StreamMeter> _meters;
    private readonly ConcurrentDictionary<string, (Reading Reading, double Arrival)> _latest = [];
    private readonly ConcurrentDictionary<IDevice, string?> _problems = [];
    private volatile BlockingCollection<Captured>? _recording;

    public DeviceRig(IReadOnlyList<IDevice> devices, TextWriter log)
    {
        (_devices, _log) = (devices, TextWriter.Synchronized(log));
        _meters = Info.Streams.ToDictionary(stream => stream, stream => new StreamMeter(stream));
        _threads =
        [
            .. devices.Select(device => new Thread(() => Keep(device)) { IsBackground = true, Name = "Device" }),
        ];
        Array.ForEach(_threads, thread => thread.Start());
    }

    /// <summary>The camera, if there is one, comes first.</summary>
    public SourceInfo Info =>
        _devices[0].Info with
        {
            Streams = [.. _devices.SelectMany(device => device.Info.Streams)],
        };

    public IReadOnlyList<StreamHealth> Health =>
        [
            .. _devices.SelectMany(device =>
                device.Info.Streams.Select(stream =>
                    _meters[stream].Describe(StationClock.Now) with
                    {
                        Problem = _problems.GetValueOrDefault(device),
                    }
                )
            ),
        ];

    public IReadOnlyList<Reading> Preview(Assignment session) =>
        [
            .. _latest
                .Values.Where(latest => StationClock.Now - latest.Arrival < FreshSeconds)
                .Select(latest => latest.Reading),
        ];

    public IEnumerable<Captured> Capture(Assignment session, double zero, CancellationToken stop)
    {
        var (waiting, begun) = (_recording = new(MostWaiting), new HashSet<string>());
        try
        {
            while (!stop.IsCancellationRequested)
            {
                if (
                    waiting.TryTake(out var next, millisecondsTimeout: 50, CancellationToken.None)
                    && next.Reading is var reading
                    && reading.Time >= zero
                )
                {
                    yield return new(
                        reading with
                        {
                            TimeNanoseconds = reading.TimeNanoseconds - (long)(zero * 1e9),
                        },
                        begun.Add(reading.Stream) ? 0 : next.Lost
                    );
                }
            }
        }
        finally
        {
            _recording = null;
        }
    }

    public void Dispose()
    {
        _stop.Cancel();

        // A driver that hangs must not keep the agent from stopping.
        if (_threads.All(thread => thread.Join(2 * RetryPause)))
            _stop.Dispose();
    }

    private void Keep(IDevice device)
    {
        // What each stream has lost and not yet told, and its rate before an outage.
        var (untold, rates) = (new Dictionary<string, int>(), new Dictionary<string, double>());
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                foreach (var captured in device.Read(_stop.Token))
                {
                    Tell(device, null);
                    Pass(captured, untold, rates);
                }
            }
            catch (Exception error)
            {
                // Drivers fail in their own ways, and none may end the agent or the other devices' recording.
                Tell(device, string.Concat(error.Message.Take(StationHealth.LongestProblem)));
                foreach (var stream in device.Info.Streams.Where(_latest.ContainsKey))
                    rates.TryAdd(stream, _meters[stream].Describe(_latest[stream].Arrival).PerSecond ?? 0);
                _stop.Token.WaitHandle.WaitOne(RetryPause);
            }
        }
    }

    private void Pass(Captured captured, Dictionary<string, int> untold, Dictionary<string, double> rates)
    {
        var (stream, now) = (captured.Reading.Stream, StationClock.Now);
        var duringOutage = rates.Remove(stream, out var rate)
            ? (int)Math.Min(1e6, rate * (now - _latest[stream].Arrival))
            : 0;
        _meters[stream].Add(now, captured.Lost);
        _latest[stream] = (captured.Reading, now);
        var lost = untold.GetValueOrDefault(stream) + duringOutage + (captured.Lost ?? 0);
        untold[stream] = _recording?.TryAdd(captured with { Lost = lost }) == false ? lost + 1 : 0;
    }

    private void Tell(IDevice device, string? problem)
    {
        if (_problems.TryGetValue(device, out var known) && known == problem)
            return;
        _problems[device] = problem;
        _log.WriteLine(problem is null ? $"{device.Name} is working." : $"{problem} Trying again.");
    }
}
