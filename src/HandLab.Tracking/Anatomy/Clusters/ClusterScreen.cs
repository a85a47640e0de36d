using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Markers;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Anatomy.Clusters;

/// <summary>Markers on one body keep their distances. That shows swapped labels, stray points and the size of the noise.</summary>
internal sealed class ClusterScreen
{
    private const double LeastTolerance = 0.005,
        LeastNoise = 0.00002;

    private readonly Pair[] _pairs;

    private ClusterScreen(MarkerChain chain, double leastTolerance) =>
        _pairs = [
            .. from second in Enumerable.Range(0, chain.Names.Length)
            from first in Enumerable.Range(0, second)
            where chain.Bodies[first] == chain.Bodies[second]
            select Pair.Measure(chain.Frames, first, second, leastTolerance),
        ];

    /// <param name="leastTolerance">Metres by which a distance may always change.</param>
    public static MarkerChain Clean(MarkerChain chain, List<string> notes, double leastTolerance = LeastTolerance)
    {
        var screen = new ClusterScreen(chain, leastTolerance);
        var (frames, swapped, strayed) = (new Vec3[chain.Frames.Length][], 0, 0);
        for (var index = 0; index < frames.Length; index++)
        {
            var frame = frames[index] = chain.Frames[index];
            if (screen.Faults(frame) == 0)
                continue;
            var relabelled = screen.Relabel(frame, index > 0 ? frames[index - 1] : frame);
            frames[index] = relabelled ?? screen.WithoutStrays(frame);
            (swapped, strayed) = relabelled is null ? (swapped, strayed + 1) : (swapped + 1, strayed);
        }

        if (swapped > 0)
            notes.Add($"Swapped labels were put right in {swapped} frames.");
        if (strayed > 0)
            notes.Add($"Markers that strayed from their group were left out of {strayed} frames.");

        // A distance carries the noise of two markers.
        var spreads = screen
            ._pairs.Select(pair => frames.Select(pair.Error).Where(double.IsFinite).DefaultIfEmpty(0).RootMeanSquare())
            .ToArray();
        if (
            spreads
                .Index()
                .Where(spread => spread.Item > leastTolerance + 4 * spreads.Min())
                .Select(spread => screen._pairs[spread.Index])
                .FirstOrDefault() is
            { } loose
        )
        {
            notes.Add(
                $"{chain.Names[loose.First]} and {chain.Names[loose.Second]} do not keep their distance. Check that they are on the same bone."
            );
        }

        return chain with
        {
            Frames = frames,
            Noise = Math.Max(LeastNoise, spreads.DefaultIfEmpty(0).RootMeanSquare() / Math.Sqrt(2)),
        };
    }

    private int Faults(Vec3[] frame) => _pairs.Count(pair => pair.IsBroken(frame));

    /// <summary>Up to two exchanges that mend every distance. A symmetric cluster has several, of which the right one is nearest to the frame before.</summary>
    private Vec3[]? Relabel(Vec3[] frame, Vec3[] before)
    {
        for (var exchange = 0; exchange < 2; exchange++)
        {
            var suspects = _pairs
                .Where(pair => pair.IsBroken(frame))
                .SelectMany(pair => new[] { pair.First, pair.Second })
                .Distinct();
            frame = suspects
                .SelectMany(
                    suspect =>
                        Enumerable.Range(0, frame.Length).Where(other => other != suspect && frame[other].IsFinite),
                    (suspect, other) => Exchanged(frame, suspect, other)
                )
                .MinBy(candidate =>
                    (
                        Faults(candidate),
                        candidate.Zip(before, (now, then) => (now - then).Length).Where(double.IsFinite).Sum()
                    )
                )!;
            if (Faults(frame) == 0)
                return frame;
        }

        return null;
    }

    private static Vec3[] Exchanged(Vec3[] frame, int first, int second)
    {
        Vec3[] copy = [.. frame];
        (copy[first], copy[second]) = (copy[second], copy[first]);
        return copy;
    }

    private Vec3[] WithoutStrays(Vec3[] frame)
    {
        Vec3[] kept = [.. frame];
        while (
            _pairs
                .Where(pair => pair.IsBroken(kept))
                .SelectMany(pair => new[] { pair.First, pair.Second })
                .CountBy(marker => marker)
                .ToArray()
                is [_, ..] blame
        )
        {
            foreach (var (marker, _) in blame.Where(entry => entry.Value == blame.Max(other => other.Value)))
                kept[marker] = MarkerRecording.Missing;
        }

        return kept;
    }

    private sealed record Pair(int First, int Second, double Distance, double Tolerance)
    {
        public static Pair Measure(Vec3[][] frames, int first, int second, double leastTolerance)
        {
            var sorted = frames
                .Select(frame => (frame[first] - frame[second]).Length)
                .Where(double.IsFinite)
                .Order()
                .ToArray();

            // The narrowest 40% of a normal sample span 1.05 sd, and stay as narrow when labels are swapped for nearly half of the time.
            var span = (int)(0.4 * sorted.Length);
            var tolerance = Math.Max(
                leastTolerance,
                6 * sorted.Zip(sorted.Skip(span), (low, high) => high - low).Min() / 1.05
            );
            var median = sorted[sorted.Length / 2];
            return new(
                first,
                second,
                sorted.Where(distance => Math.Abs(distance - median) <= tolerance).Median(),
                tolerance
            );
        }

        public double Error(Vec3[] frame) => (frame[First] - frame[Second]).Length - Distance;

        public bool IsBroken(Vec3[] frame) => Math.Abs(Error(frame)) > Tolerance;
    }
}
