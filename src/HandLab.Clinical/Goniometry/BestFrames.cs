using MathNet.Numerics.Statistics;

namespace HandLab.Clinical.Goniometry;

/// <summary>Chooses the frames on which one end of a joint's range is best drawn.</summary>
internal static class BestFrames
{
    private const int MostOffered = 4;

    // Offered frames are at least this far apart, so that they differ.
    private const double SpacingSeconds = 0.4;

    // The end of the range is this quantile of the fitted angle, so that a few bad frames do not set it.
    private const double EndQuantile = 0.95;

    // The fitted angle of a held joint varies as the hand turns. So a frame counts as being at the end while it is
    // within a tolerance of it: this share of the range, but at least these degrees.
    private const double ToleranceShare = 0.3;
    private const double LeastToleranceDegrees = 10;

    // A frame that is more tolerances than this from the end shows another posture.
    private const double MostTolerances = 1.5;

    // A frame is only as near the end as the worst frame within this time of it, so a passing movement is not offered.
    private const double HeldSeconds = 0.15;

    // What a degree short of the end costs within the tolerance and beyond it, in degrees of obliquity.
    private const double CostWithinTolerance = 0.2;
    private const double CostBeyondTolerance = 2;

    // What a view from the hand's far side costs, in degrees of obliquity.
    private const double FarSideCost = 15;

    /// <summary>The frames' seconds, the best first.</summary>
    /// <param name="frames">In the order of time.</param>
    /// <param name="sign">As <see cref="Hinge.SignOf"/> gives it.</param>
    public static double[] Choose(IReadOnlyList<(double Seconds, HingeView View)> frames, int sign)
    {
        double[] outwards = [.. frames.Select(frame => sign * frame.View.FlexionDegrees)];
        var end = outwards.Quantile(EndQuantile);
        var range = end - outwards.Quantile(1 - EndQuantile);
        var tolerance = Math.Max(LeastToleranceDegrees, ToleranceShare * range);

        double HeldAt(int index)
        {
            bool IsNear(int other) => Math.Abs(frames[other].Seconds - frames[index].Seconds) <= HeldSeconds;
            var before = Enumerable.Range(0, index).Select(step => index - 1 - step).TakeWhile(IsNear);
            var onwards = Enumerable.Range(index, frames.Count - index).TakeWhile(IsNear);
            return before.Concat(onwards).Min(other => outwards[other]);
        }

        var ranked =
            from index in Enumerable.Range(0, frames.Count)
            let view = frames[index].View
            let shortfall = Math.Max(0, end - HeldAt(index))
            where shortfall <= MostTolerances * tolerance
            let postureCost = CostWithinTolerance * shortfall + CostBeyondTolerance * Math.Max(0, shortfall - tolerance)
            let sideCost = view.IsFromFarSide ? FarSideCost : 0
            orderby view.ObliquityDegrees + postureCost + sideCost
            select frames[index].Seconds;

        List<double> offered = [];
        foreach (var seconds in ranked.TakeWhile(_ => offered.Count < MostOffered))
        {
            if (offered.TrueForAll(other => Math.Abs(other - seconds) >= SpacingSeconds))
                offered.Add(seconds);
        }

        return [.. offered];
    }
}
