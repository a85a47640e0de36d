using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Mends the clocks that IMUs and their recorders write.</summary>
internal static class SampleClock
{
    private static readonly double[] Moduli = [.. from bits in new[] { 8, 16, 24, 32 } from tick in new[] { 1, 1e-3, 1e-6 } where bits >= 16 || tick == 1 select Math.Pow(2, bits) * tick];

    public static double[] Steps(IReadOnlyList<double> values) => [.. values.Zip(values.Skip(1), (before, after) => after - before).Where(double.IsFinite)];

    /// <summary>The usual step between rows, also where several share one value.</summary>
    public static double UsualStep(IReadOnlyList<double> values) =>
        Steps(values) is var steps && steps.Where(step => step > 0).ToArray() is [_, ..] forward ? forward.Median() * forward.Length / steps.Count(step => step >= 0) : double.NaN;

    public static bool IsEven(IReadOnlyList<double> values) => IsSteady(Steps(values));

    public static double ShareRepeated(IReadOnlyList<double> values) => Steps(values) is [_, ..] steps ? (double)steps.Count(step => step == 0) / steps.Length : 0;

    /// <summary>Carries on where a counter of 8 to 32 bits, or the time of day, starts again. A drop of any other size is left as it is.</summary>
    public static double[] Unwrap(double[] values, bool isTimeOfDay = false)
    {
        const double day = 86_400, mostStepsLost = 50;
        var (usual, carried, previous) = (Steps(values).Where(step => step > 0).DefaultIfEmpty(1).Median(), 0.0, double.NaN);
        return Array.ConvertAll(values, value =>
        {
            var step = value - previous;
            if (step < 0)
                carried += (isTimeOfDay ? [day, day / 2] : Moduli).FirstOrDefault(modulus => step + modulus > 0 && step + modulus <= Math.Min(modulus / 4, mostStepsLost * usual));
            previous = double.IsNaN(value) ? previous : value;
            return value + carried;
        });
    }

    /// <summary>Gives samples that share a stamp their own times, up to the next stamp or, before a gap, at the usual pace.</summary>
    public static double[] Spread(double[] stamps)
    {
        int[] starts = [.. Starts(stamps), stamps.Length];
        double[] paces = [.. Enumerable.Range(0, starts.Length - 2).Select(run => (stamps[starts[run + 1]] - stamps[starts[run]]) / (starts[run + 1] - starts[run]))];
        var usual = paces.Where(pace => pace > 0).DefaultIfEmpty(0).Median();
        var times = new double[stamps.Length];
        for (var run = 0; run < starts.Length - 1; run++)
        {
            var isWhole = run < paces.Length && paces[run] > 0 && paces[run] < 1.5 * usual;
            var (first, count) = (starts[run], starts[run + 1] - starts[run]);

            // A coarse clock is caught part-way through its first tick.
            var from = run == 0 && !isWhole && count > 1 && paces is [> 0, ..] && paces[0] * count <= 1 ? stamps[starts[1]] - count * usual : stamps[first];
            for (var row = 0; row < count; row++)
                times[first + row] = from + row * (isWhole ? paces[run] : usual);
        }

        return times;
    }

    /// <summary>The line through the stamps by the sensor's counter, which shows what was lost. Null if the stamps are even already, or do not follow the counter.</summary>
    public static double[]? ByCounter(double[] stamps, double[] counter)
    {
        const double mostLatencySeconds = 0.5;
        var paces = Enumerable.Range(1, stamps.Length - 1).Select(row => (stamps[row] - stamps[row - 1]) / (counter[row] - counter[row - 1])).Where(double.IsFinite).ToArray();
        var rows = Starts(stamps).Where(row => double.IsFinite(stamps[row] + counter[row])).ToArray();
        if (rows.Length < 3 || (IsSteady(paces) && ShareRepeated(stamps) == 0))
            return null;
        var (intercept, slope) = Fit.Line([.. rows.Select(row => counter[row] - counter[rows[0]])], [.. rows.Select(row => stamps[row] - stamps[rows[0]])]);
        var times = Array.ConvertAll(counter, count => stamps[rows[0]] + intercept + slope * (count - counter[rows[0]]));
        return slope > 0 && rows.All(row => Math.Abs(times[row] - stamps[row]) < mostLatencySeconds) ? times : null;
    }

    private static bool IsSteady(double[] steps) => steps.Length > 0 && steps.Median() > 0 && steps.Percentile(90) - steps.Percentile(10) < 0.3 * steps.Median();

    private static IEnumerable<int> Starts(double[] stamps) => Enumerable.Range(0, stamps.Length).Where(row => row == 0 || stamps[row] != stamps[row - 1]);
}
