namespace HandLab.Clinical;

/// <summary>A chart's axis with round ticks that span the values, laid between two positions on the page.</summary>
internal sealed class AxisScale
{
    private static readonly int[] RoundSteps = [1, 2, 5, 10];

    private readonly double _start,
        _end;

    public AxisScale(IEnumerable<double> values, double start, double end)
    {
        var all = values.ToArray();
        var rough = Math.Max(all.Max() - all.Min(), 1e-3 + 0.05 * Math.Abs(all[0])) / 5;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = decade * RoundSteps.First(multiple => multiple * decade >= rough * 0.999);
        var first = (int)Math.Floor(all.Min() / step);
        Ticks =
        [
            .. Enumerable
                .Range(first, Math.Max(2, (int)Math.Ceiling(all.Max() / step) - first + 1))
                .Select(index => index * step),
        ];
        (_start, _end) = (start, end);
    }

    public double[] Ticks { get; }

    public double this[double value] => double.Lerp(_start, _end, (value - Ticks[0]) / (Ticks[^1] - Ticks[0]));
}
