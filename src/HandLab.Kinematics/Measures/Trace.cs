namespace HandLab.Kinematics.Measures;

/// <summary>A quantity at rising times, in seconds. NaN is a moment at which it was not observed.</summary>
internal sealed record Trace(double[] Times, double[] Values)
{
    // Interpolating across more would invent movement.
    private const double LongestStepSeconds = 0.25;

    public double Duration => Times.Length == 0 ? 0 : Times[^1] - Times[0];

    public static Trace Of(IEnumerable<(double Time, double Value)> points)
    {
        var all = points.ToArray();
        return new(Array.ConvertAll(all, point => point.Time), Array.ConvertAll(all, point => point.Value));
    }

    /// <summary>Linear between neighbours; NaN in a gap or outside.</summary>
    public double At(double time)
    {
        var found = Array.BinarySearch(Times, time);
        if (found >= 0)
            return Values[found];
        var after = ~found;
        return after == 0 || after == Times.Length || Times[after] - Times[after - 1] > LongestStepSeconds
            ? double.NaN
            : double.Lerp(
                Values[after - 1],
                Values[after],
                (time - Times[after - 1]) / (Times[after] - Times[after - 1])
            );
    }

    /// <summary>The observed stretches, split wherever nothing was seen for longer than this.</summary>
    public IEnumerable<Trace> Runs(double longestGap)
    {
        int[] seen = [.. Enumerable.Range(0, Times.Length).Where(index => !double.IsNaN(Values[index]))];
        for (int first = 0, next = 1; next <= seen.Length; next++)
        {
            if (next < seen.Length && Times[seen[next]] - Times[seen[next - 1]] <= longestGap)
                continue;
            yield return Of(seen[first..next].Select(index => (Times[index], Values[index])));
            first = next;
        }
    }

    /// <summary>
    /// The value and its rate of change at a moment, from a parabola fitted under a Gaussian window. Unlike a mean, that
    /// keeps the height of a peak. The trace must have no NaN.
    /// </summary>
    public (double Value, double Slope) SmoothAt(double time, double sdSeconds)
    {
        var first = Array.BinarySearch(Times, time - 3.5 * sdSeconds) is var found && found < 0 ? ~found : found;
        var (information, pull) = (Geometry.Mat3.Identity * 1e-9, Geometry.Vec3.Zero);
        var level = Values[Math.Min(first, Values.Length - 1)];
        for (var index = first; index < Times.Length && Times[index] <= time + 3.5 * sdSeconds; index++)
        {
            var lag = (Times[index] - time) / sdSeconds;
            var (basis, weight) = (new Geometry.Vec3(1, lag, lag * lag), Math.Exp(-lag * lag / 2));
            (information, pull) = (
                information + Geometry.Mat3.Outer(basis, basis) * weight,
                pull + basis * (weight * (Values[index] - level))
            );
        }

        var fit = information.Inverse * pull;
        return (level + fit.X, fit.Y / sdSeconds);
    }

    /// <summary>The standard deviation of the noise, from third differences, in which a smooth movement hardly shows. The trace must have no NaN.</summary>
    public double Noise()
    {
        double[] sizes =
        [
            .. Enumerable
                .Range(0, Math.Max(0, Values.Length - 3))
                .Select(at => Math.Abs(Values[at] - 3 * Values[at + 1] + 3 * Values[at + 2] - Values[at + 3]))
                .Order(),
        ];
        return sizes.Length == 0 ? 0 : 1.4826 * sizes[sizes.Length / 2] / Math.Sqrt(20);
    }
}
