using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>Three signs of how wrong a held angle may be, in radians.</summary>
/// <param name="Linear">The standard deviation by the linearised fit.</param>
/// <param name="Disagreement">Half the difference between the fits to two sets of views that share none.</param>
/// <param name="Ambiguity">
/// The spread of other postures of the digit, each weighted by how well it explains the views.
/// </param>
internal readonly record struct ErrorSigns(double Linear, double Disagreement, double Ambiguity);

/// <summary>Gathers the evidence for the uncertainty of a hold's angles.</summary>
internal sealed class HoldErrors(FingerTuning tuning, BundleAdjustment bundle)
{
    private readonly PostureFitter _fitter = new(tuning, bundle.CalibrationOf);
    private readonly Func<Hold, int, double> _linearSd = bundle.Covariance();

    /// <summary>By the indices of <see cref="Articulation"/>. Only those of the hold's digits mean anything.</summary>
    public ErrorSigns[] Of(Hold hold)
    {
        var signs = new ErrorSigns[Articulation.Count];
        var (first, second) = FitHalves(hold);
        foreach (var digit in hold.Digits)
        {
            var others = OtherPostures(hold, digit);
            foreach (var angle in Articulation.Of(digit))
            {
                var spread = others.Sum(other =>
                    other.Probability * Math.Pow(other.Angles[angle] - hold.Angles[angle], 2)
                );
                signs[angle] = new(
                    _linearSd(hold, angle),
                    Math.Abs(first[angle] - second[angle]) / 2,
                    Math.Sqrt(spread)
                );
            }
        }

        return signs;
    }

    /// <summary>
    /// The earlier views and the later ones, which see the hand from different sides and at different times.
    /// </summary>
    private (double[] First, double[] Second) FitHalves(Hold hold)
    {
        if (hold.Views.Count < 2)
            return (hold.Angles, hold.Angles);
        var half = hold.Views.Count / 2;
        double[] Fit(List<HoldView> views) => _fitter.Fit(hold.Digits, [.. views], hold.Angles, [3, 2, 1, 1]).Angles;
        return (Fit(hold.Views[..half]), Fit(hold.Views[half..]));
    }

    /// <summary>
    /// A linearised fit cannot see that a hidden finger is at least bent enough to be hidden. Trying postures can.
    /// </summary>
    private (double[] Angles, double Probability)[] OtherPostures(Hold hold, Digit digit)
    {
        var views = PostureFitter.Spread(hold.Views, hold.HasTurned(tuning) ? tuning.SearchViews : 1);
        var weight = views.Sum(view => view.Weight) / Math.Sqrt(views.Length);
        double[][] postures = [hold.Angles, .. HoldSearch.Grid(hold.Angles, digit)];
        var costs = Array.ConvertAll(postures, angles =>
            _fitter.Cost(hold.Digits, views, angles, tuning.SearchTolerance) / weight
        );
        var least = costs.Min();
        var odds = Array.ConvertAll(costs, cost => Math.Exp((least - cost) / tuning.AmbiguityTemperature));
        var total = odds.Sum();
        return [.. postures.Zip(odds, (angles, odd) => (angles, odd / total))];
    }
}
