using System.Diagnostics;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;

namespace HandLab.Agent.Sources;

/// <summary>Plays a recording or a simulation from its start for each session, at its own pace.</summary>
internal sealed class Playback(Func<Side, IReadingSource> open) : ICaptureSource
{
    private readonly Dictionary<Side, Reading[]> _firstFrames = [];

    public SourceInfo Info { get; } = open(Side.Right).Info is { Kind: SourceKind.Device } recorded ? recorded with { Kind = SourceKind.Replay } : open(Side.Right).Info;

    public static Playback Of(IReadingSource recording) => new(_ => recording);

    /// <summary>A hand with stickers that repeats a range-of-motion exercise until it is stopped.</summary>
    public static Playback Simulator(bool camera, IReadOnlyList<ImuPlace> imus) => new(side => new SimulatedRecording(
        new(Movement.RangeOfMotion()) { Side = side, Duration = double.PositiveInfinity, HasColor = camera, Imus = imus }));

    public IReadOnlyList<Reading> Preview(Side side)
    {
        if (!_firstFrames.TryGetValue(side, out var frame))
        {
            Reading[] first = Info.HasColor ? [.. open(side).Read().Where(reading => StreamNames.PlaceOf(reading.Stream) is null).Take(2)] : [];
            _firstFrames[side] = frame = first[..(1 + Array.FindIndex(first, reading => reading.Stream == StreamNames.Color))];
        }

        return frame;
    }

    public IEnumerable<Reading> Capture(Side side, CancellationToken stop)
    {
        var (timeline, clock) = (new Timeline(), new Stopwatch());
        foreach (var reading in open(side).Read())
        {
            clock.Start();
            var wait = Math.Clamp(timeline.Elapsed(reading) - clock.Elapsed.TotalSeconds, 0, Recordings.Limits.SessionLength.TotalSeconds);
            if (stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(wait)))
                yield break;
            yield return reading;
        }
    }
}
