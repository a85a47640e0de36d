using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Mends the clocks that IMUs and their recorders write.</summary>
internal static class SampleClock
{
    private static readonly double[] Moduli =
    [
        .. from bits in new[] { 8, 16, 24, 32 }
        from tick in new[] { 1, 1e-3, 1e-6 }
        where bits >= 16 || tick == 1
        select Math.Pow(2, bits) * tick,
    ];

    public static double[] Steps(IReadOnlyList<double> values) =>
        [.. values.Zip(values.Skip(1), (before, after) => after - before).Where(double.IsFinite)];

    /// <summary>The usual step between rows, also where several share one value.</summary>
    public static double UsualStep(IReadOnlyList<double> values) =>
        Steps(values) is var steps && steps.Where(step => step > 0).ToArray() is [_, ..] forward
            ? forward.Median() * forward.Length / steps.Count(step => step >= 0)
            : double.NaN;

    public static bool IsEven(IReadOnlyList<double> values) => IsSteady(Steps(values));

    public static double ShareRepeated(IReadOnlyList<double> values) =>
        Steps(values) is [_, ..] steps ? (double)steps.Count(step => step == 0) / steps.Length : 0;

    /// <summary>Carries on where a counter of 8 to 32 bits, a day or an hour starts again. A drop of any other size is left as it is.</summary>
    public static double[] Unwrap(double[] values, bool isTimeOfDay = false)
    {
        const double day = 86_400,
            mostStepsLost = 50;
        var (usual, carried, previous) = (
            Steps(values).Where(step => step > 0).DefaultIfEmpty(1).Median(),
            0.0,
            double.NaN
        );
        return Array.ConvertAll(values, value =>
        {
            var step = value - previous;
            if (step < 0)
            {
                carried += (isTimeOfDay ? [day, day / 2, day / 24] : Moduli).FirstOrDefault(modulus =>
                    step + modulus > 0 && step + modulus <= Math.Min(modulus / 4, mostStepsLost * usual)
                );
            }

            previous = double.IsNaN(value) ? previous : value;
            return value + carried;
        });
    }

    /// <summary>Gives samples that share a stamp their own times, up to the next stamp or, before a gap, at the usual pace.</summary>
    /// <param name="counter">Shows samples that were lost among them.</param>
    public static double[] Spread(double[] stamps, double[]? counter = null)
    {
        double Count(int row) => counter?[row] ?? row;
        var (starts, paces) = Runs(stamps, Count);
        var usual = paces.Where(pace => pace > 0).DefaultIfEmpty(0).Median();
        var times = new double[stamps.Length];
        foreach (var (run, first) in starts.Index())
        {
            var (end, pace) = run < paces.Length ? (starts[run + 1], paces[run]) : (stamps.Length, double.NaN);
            var isWhole = pace > 0 && pace < 1.5 * usual;

            // A coarse clock is caught part-way through its first tick.
            var from =
                run == 0 && !isWhole && end > 1 && pace > 0 && stamps[end] - stamps[0] <= 1
                    ? stamps[end] - (Count(end) - Count(0)) * usual
                    : stamps[first];
            for (var row = first; row < end; row++)
                times[row] = from + (Count(row) - Count(first)) * (isWhole ? pace : usual);
        }

        return times;
    }

    /// <summary>The line through erratic stamps by the sensor's counter. Null if they are even already, or do not follow the counter.</summary>
    public static double[]? ByCounter(double[] stamps, double[] counter)
    {
        const double mostLatencySeconds = 0.5,
            mostShiftSeconds = 0.04,
            blockSeconds = 1.5;
        var (starts, paces) = Runs(stamps, row => counter[row]);
        var rows = starts.Where(row => double.IsFinite(stamps[row] + counter[row])).ToArray();
        if (rows.Length < 3 || IsSteady([.. paces.Where(double.IsFinite)]))
            return null;
        var (intercept, slope) = Fit.Line(
            [.. rows.Select(row => counter[row] - counter[rows[0]])],
            [.. rows.Select(row => stamps[row] - stamps[rows[0]])]
        );
        var times = Array.ConvertAll(counter, count =>
            stamps[rows[0]] + intercept + slope * (count - counter[rows[0]])
        );

        // Where the receiver numbered the rows, a loss leaves no gap in them. It shifts the quickest arrivals for good.
        var blocks = rows.GroupBy(
                row => Math.Floor((times[row] - times[rows[0]]) / blockSeconds),
                row => stamps[row] - times[row]
            )
            .ToArray();
        double[] quickest = [.. blocks.Take(Math.Max(1, blocks.Length - 1)).Select(block => block.Min())];
        return
            slope > 0
            && quickest.Max() - quickest.Min() < mostShiftSeconds
            && rows.All(row => Math.Abs(times[row] - stamps[row]) < mostLatencySeconds)
            ? times
            : null;
    }

    private static bool IsSteady(double[] steps) =>
        steps.Length > 0 && steps.Median() > 0 && steps.Percentile(90) - steps.Percentile(10) < 0.3 * steps.Median();

    /// <summary>The first row of each stamp, and the time for each count from there to the next.</summary>
    private static (int[] Starts, double[] Paces) Runs(double[] stamps, Func<int, double> count)
    {
        int[] starts = [.. Enumerable.Range(0, stamps.Length).Where(row => row == 0 || stamps[row] != stamps[row - 1])];
        return (
            starts,
            [
                .. starts.Zip(starts.Skip(1), (first, next) =>
                    (stamps[next] - stamps[first]) / (count(next) - count(first))
                ),
            ]
        );
    }
}
