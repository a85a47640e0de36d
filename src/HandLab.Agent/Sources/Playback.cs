using System.Diagnostics;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Simulation;
using HandLab.Simulation.Body;

namespace HandLab.Agent.Sources;

/// <summary>Plays a recording or a simulation from its start for each session, at its own pace.</summary>
internal sealed class Playback(Func<Side, SessionPurpose, IReadingSource> open) : ICaptureSource
{
    // A stream that has not begun within this many readings is taken to be silent.
    private const int OpeningReadings = 200;

    // Long enough for a guided step to count as held.
    private const double HoldSeconds = 1.5;

    private readonly Dictionary<(Side, SessionPurpose), Reading[]> _openings = [];

    private volatile Dictionary<string, StreamMeter>? _meters;

    public SourceInfo Info { get; } = AsPlayed(open(default, default).Info);

    public IReadOnlyList<StreamHealth> Health =>
        [
            .. Info.Streams.Select(stream =>
                _meters?.GetValueOrDefault(stream)?.Describe(StationClock.Now) ?? new(stream, null, null, null)
            ),
        ];

    public static Playback Of(IReadingSource recording) => new((_, _) => recording);

    /// <summary>A hand that repeats an exercise until it is stopped, or takes up the poses of a calibration.</summary>
    public static Playback Simulator(bool camera, bool isBare, IReadOnlyList<ImuPlace> imus) =>
        new(
            (side, purpose) =>
            {
                var scene = purpose switch
                {
                    SessionPurpose.Alignment => new(Movement.FlatThenUpright()),
                    SessionPurpose.SensorCalibration => new(Movement.Tumble()),
                    _ => isBare
                        ? Scene.TurningHand(side)
                        : new(Movement.RangeOfMotion(hold: HoldSeconds)) { StartsThumbUp = true },
                };
                return new SimulatedRecording(
                    scene with
                    {
                        Side = side,
                        Duration = double.PositiveInfinity,
                        HasColor = camera && purpose == SessionPurpose.Assessment,
                        Imus = imus,
                    }
                );
            }
        );

    public IReadOnlyList<Reading> Preview(Assignment session)
    {
        if (!_openings.TryGetValue((session.Side, session.Purpose), out var opening))
        {
            var source = open(session.Side, session.Purpose);
            _openings[(session.Side, session.Purpose)] = opening = [
                .. source
                    .Read()
                    .Take(OpeningReadings)
                    .DistinctBy(reading => reading.Stream)
                    .Take(source.Info.Streams.Count),
            ];
        }

        return opening;
    }

    public IEnumerable<Captured> Capture(Assignment session, double zero, CancellationToken stop)
    {
        var (timeline, clock, source) = (new Timeline(), new Stopwatch(), open(session.Side, session.Purpose));
        var meters = _meters = source.Info.Streams.ToDictionary(stream => stream, stream => new StreamMeter(stream));
        try
        {
            foreach (var reading in source.Read())
            {
                clock.Start();
                var wait = Math.Clamp(
                    timeline.Elapsed(reading) - clock.Elapsed.TotalSeconds,
                    0,
                    Recordings.Limits.SessionLength.TotalSeconds
                );
                if (stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(wait)))
                    yield break;
                meters[reading.Stream].Add(StationClock.Now, null);
                yield return new(reading);
            }
        }
        finally
        {
            _meters = null;
        }
    }

    public void Dispose() => _openings.Clear();

    private static SourceInfo AsPlayed(SourceInfo info) =>
        info with
        {
            Kind = info.Kind == SourceKind.Device ? SourceKind.Replay : info.Kind,
            ZeroUnixSeconds = null,
        };
}
