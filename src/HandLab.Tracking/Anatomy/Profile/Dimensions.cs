using HandLab.Kinematics.Measures;

namespace HandLab.Tracking.Anatomy.Profile;

/// <summary>
/// A belief about lengths on one hand, in metres. They share one error of size, which is kept apart, because a camera without
/// depth measures their proportions only.
/// </summary>
/// <param name="SizeSd">Relative; infinite if the size is only assumed.</param>
internal sealed record Dimensions(Estimate[] Values, double SizeSd)
{
    public bool HasScale => double.IsFinite(SizeSd);

    /// <summary>How many times larger the other hand is.</summary>
    public double RatioOf(Dimensions other)
    {
        var pairs = Values
            .Zip(other.Values, (own, its) =>
                (Own: own.Value, Its: its.Value, Weight: 1 / (own.Sd * own.Sd + its.Sd * its.Sd))
            )
            .ToArray();
        return pairs.Sum(pair => pair.Weight * pair.Own * pair.Its)
            / pairs.Sum(pair => pair.Weight * pair.Own * pair.Own);
    }

    /// <summary>How far the two sizes are apart, in standard deviations.</summary>
    public double SizeSurprise(Dimensions visit) =>
        Math.Abs(Math.Log(RatioOf(visit))) / double.Hypot(SizeSd, visit.SizeSd);

    /// <summary>The root mean square of how far the proportions are apart, in standard deviations.</summary>
    public double ShapeSurprise(Dimensions visit)
    {
        var ratio = RatioOf(visit);
        return Math.Sqrt(
            Values
                .Zip(visit.Values, (own, its) =>
                    Math.Pow((its.Value / ratio - own.Value) / double.Hypot(own.Sd, its.Sd / ratio), 2)
                )
                .Average()
        );
    }

    /// <summary>The segment paper's update (eq. 3 to 5), in the closed form that its grid takes for normal errors.</summary>
    public Dimensions Given(Dimensions visit)
    {
        var ratio = RatioOf(visit);
        var logSize = new Estimate(0, SizeSd).Given(new(Math.Log(ratio), visit.SizeSd));
        return new(
            [.. Values.Zip(visit.Values, (own, its) => own.Given(its * (1 / ratio)) * Math.Exp(logSize.Value))],
            logSize.Sd
        );
    }

    /// <summary>Some of the lengths laid end to end.</summary>
    public Estimate Along(params int[] indexes)
    {
        var sum = indexes.Sum(index => Values[index].Value);
        return new(
            sum,
            double.Hypot(Math.Sqrt(indexes.Sum(index => Math.Pow(Values[index].Sd, 2))), HasScale ? SizeSd * sum : 0)
        );
    }

    /// <summary>With the error of size in each value's own.</summary>
    /// <param name="lasting">A further error of each value, which every visit shares and so none removes.</param>
    public double[] WholeSds(Func<int, double> lasting) =>
        [
            .. Values.Select(
                (value, index) =>
                    double.Hypot(double.Hypot(value.Sd, lasting(index)), HasScale ? SizeSd * value.Value : 0)
            ),
        ];
}
