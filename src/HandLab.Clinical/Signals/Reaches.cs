using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Measures;

namespace HandLab.Clinical.Signals;

/// <summary>The wrist at one moment, in millimetres from where it started.</summary>
internal readonly record struct PathPoint(double Time, Vec3 Place, double Speed);

/// <summary>Finds where a reach begins and ends in the wrist's path.</summary>
internal static class Reaches
{
    public const double ShortestMm = 50,
        Rate = 100;

    // A reach lasts while its speed is above this share of its peak. Alt Murphy's 2% is within a camera's noise.
    private const double MovingShare = 0.05;

    // A correction follows within this many samples, and goes at least so far. A longer stillness is a rest.
    private const int PauseSamples = 35;
    private const double SmallestCorrectionMm = 5;

    /// <summary>Evenly in time, and smoothed to about 6 Hz or as far as the frame rate demands.</summary>
    public static PathPoint[] Sample(Trace[] axes)
    {
        var smoothing = Math.Max(0.025, 0.9 * axes[0].Duration / Math.Max(1, axes[0].Times.Length - 1));
        return
        [
            .. from index in Enumerable.Range(0, 1 + (int)(axes[0].Duration * Rate))
            let time = axes[0].Times[0] + index / Rate
            let fits = Array.ConvertAll(axes, axis => axis.SmoothAt(time, smoothing))
            select new PathPoint(
                time,
                new(fits[0].Value, fits[1].Value, fits[2].Value),
                new Vec3(fits[0].Slope, fits[1].Slope, fits[2].Slope).Length
            ),
        ];
    }

    /// <summary>Null if the reach was under way when tracking began or ended. One that turns straight back ends at its slowest.</summary>
    /// <param name="seesCorrections">The path is sure enough to tell a centimetre's correction from noise.</param>
    public static PathPoint[]? Cut(PathPoint[] path, Swing swing, bool seesCorrections)
    {
        var (first, last) = (
            Array.FindLastIndex(path, point => point.Time <= swing.Leaves),
            Array.FindIndex(path, point => point.Time >= swing.Arrives)
        );
        if (first < 0 || last < 0)
            return null;
        var still = MovingShare * path[first..last].Max(point => point.Speed);
        bool GoesOn(int at, int step) =>
            at + step >= 0
            && at + step < path.Length
            && path[at].Speed > still
            && (
                path[at + step].Speed < path[at].Speed
                || step * (path[at + step].Place.Length - path[at].Place.Length) > 0
            );
        while (GoesOn(first, -1))
            first--;
        while (GoesOn(last, 1))
            last++;
        while (seesCorrections && EndOfCorrection(path, last, still) is { } corrected)
            last = corrected;
        return path[0].Speed > still && first == 0 || path[^1].Speed > still && last == path.Length - 1
            ? null
            : WithoutOtherMovements(path[first..(last + 1)], still);
    }

    private static int? EndOfCorrection(PathPoint[] path, int from, double still)
    {
        var begins = Array.FindIndex(path, from, Math.Min(PauseSamples, path.Length - from), point =>
            point.Speed > still
        );
        var ends = begins < 0 ? -1 : Array.FindIndex(path, begins, point => point.Speed <= still);
        return
            ends >= 0
            && path[begins..ends].Max(point => (point.Place - path[from].Place).Length)
                is >= SmallestCorrectionMm
                    and < ShortestMm
            ? ends
            : null;
    }

    /// <summary>What lies beyond a rest and goes over 60° off the longest part, as lifting the cup does, is no part of the reach.</summary>
    private static PathPoint[] WithoutOtherMovements(PathPoint[] reach, double still)
    {
        int[] moving = [.. Enumerable.Range(0, reach.Length).Where(index => reach[index].Speed > still)];
        var rests = moving.Zip(moving.Skip(1)).Where(pair => pair.Second - pair.First > PauseSamples).ToArray();
        var parts = rests
            .Select(rest => rest.Second - 1)
            .Prepend(0)
            .Zip(rests.Select(rest => rest.First + 1).Append(reach.Length - 1))
            .Select(part =>
                (From: part.First, Until: part.Second, Way: reach[part.Second].Place - reach[part.First].Place)
            )
            .ToArray();
        var main = parts.MaxBy(part => part.Way.Length).Way;
        var kept = Array.FindAll(parts, part => part.Way.Dot(main) >= 0.5 * part.Way.Length * main.Length);
        return reach[kept[0].From..(kept[^1].Until + 1)];
    }
}
