using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>How wide reported 95% bounds are beside the errors that they describe.</summary>
internal static class BoundWidth
{
    /// <summary>
    /// The median bound over the 95th percentile of the absolute errors. It is 1 for a bound of the right width,
    /// 3 for one that is three times too wide, and NaN without values.
    /// </summary>
    public static double Of(IEnumerable<(double Error, double Bound)> values)
    {
        var all = values.ToArray();
        var typicalBound = all.Select(value => value.Bound).Median();
        var neededBound = all.Select(value => Math.Abs(value.Error)).Percentile(95);
        return typicalBound / neededBound;
    }
}
