using HandLab.Clinical.Signals;
using HandLab.Kinematics.Measures;
using HandLab.Tracking;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HandLab.Clinical.Measures;

/// <summary>One number of an assessment, in its kind's unit.</summary>
/// <param name="Uncertainty">A 95% bound: the tracker's for a held value, and that of the mean over repetitions. Null where there is none.</param>
/// <param name="AtSeconds">The moment that it came from.</param>
internal sealed record Finding(
    MeasureKind Kind,
    double Value,
    double? Uncertainty,
    double AtSeconds,
    Method Method,
    int MethodVersion
)
{
    /// <summary>Tracking was lost where it mattered, or the movement may not have been tried, so the patient may be able to do better.</summary>
    public bool IsLowerBound { get; init; }

    public bool IsZeroDoubtful { get; init; }

    public static Finding Of(MeasureKind kind, Signal source, double value, double? uncertainty, double atSeconds)
    {
        var steps = Math.Pow(10, kind.Decimals + 1);
        return new(
            kind,
            Math.Round(value * steps) / steps + 0.0,
            uncertainty is { } bound ? Math.Ceiling(bound * steps) / steps : null,
            Math.Round(atSeconds, 3),
            source.Method,
            source.MethodVersion
        )
        {
            IsZeroDoubtful = source.ZeroIsDoubtful,
        };
    }

    /// <summary>None if nothing was held.</summary>
    public static IEnumerable<Finding> Held(MeasureKind kind, Signal source, RangeEnd? held, int sign = 1) =>
        held is { } end
            ?
            [
                Of(kind, source, sign * end.Estimate.Value, end.Estimate.Bound95, end.Time) with
                {
                    IsLowerBound = end.MayBeFurther,
                },
            ]
            : [];

    /// <summary>The mean over repetitions, which points to the most typical one. None without a value.</summary>
    public static IEnumerable<Finding> Mean(
        MeasureKind kind,
        Signal source,
        IEnumerable<(double? Value, double AtSeconds)> repetitions
    )
    {
        var known = repetitions
            .Where(one => one.Value is { } value && double.IsFinite(value))
            .Select(one => (Value: one.Value.GetValueOrDefault(), one.AtSeconds))
            .ToArray();
        if (known.Length == 0)
            return [];
        var (mean, sd) = known.Select(one => one.Value).MeanStandardDeviation();

        // A value read straight from the signal shares the tracker's error, which repeating does not lessen.
        var tracked = kind.Unit == source.Unit ? source.Points.Select(point => point.Value?.Bound95).Median() : 0;
        double? bound =
            known.Length < 3
                ? null
                : double.Hypot(tracked, StudentT.InvCDF(0, 1, known.Length - 1, 0.975) * sd / Math.Sqrt(known.Length));
        return [Of(kind, source, mean, bound, known.MinBy(one => Math.Abs(one.Value - mean)).AtSeconds)];
    }

    public override string ToString() =>
        (
            IsLowerBound
                ? Kind.Better == Better.Lower
                    ? "≤ "
                    : "≥ "
                : ""
        ) + Kind.Format(Value);
}
