using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Fingers.Residuals;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>A posture with a pose for each of some views, and its cost in each.</summary>
internal sealed record PostureFit(double[] Angles, Pose[] Poses, double[] Costs)
{
    public double Cost { get; } = Costs.Sum();
}

/// <summary>
/// Fits one posture of some digits to some views, quickly: the shape and the lens are fixed, and nothing drifts.
/// </summary>
internal sealed class PostureFitter(FingerTuning tuning, Func<CameraView, Calibration> calibrationOf)
{
    private readonly PictureTerms _terms = new(tuning);
    private readonly Linearization<PosedHand> _cost = new(new(), 0);
    private readonly Linearization<PosedHand> _system = new(new(), Unknowns.PerFrame);

    /// <summary>At most so many of the views, evenly spread.</summary>
    public static HoldView[] Spread(IReadOnlyList<HoldView> views, int most) =>
        views.Count <= most
            ? [.. views]
            : [.. Enumerable.Range(0, most).Select(index => views[(2 * index + 1) * views.Count / (2 * most)])];

    /// <summary>The cost of a posture, with the poses that the views have now.</summary>
    public double Cost(Digit[] digits, HoldView[] views, double[] angles, double tolerance) =>
        views.Sum(view => Evaluate(_cost, view, StateOf(view, digits, angles, view.State.Pose), tolerance));

    /// <param name="tolerances">One for each Gauss-Newton step; see <see cref="TermWeights.Tolerance"/>.</param>
    public PostureFit Fit(Digit[] digits, HoldView[] views, double[] angles, ReadOnlySpan<double> tolerances)
    {
        var poses = Array.ConvertAll(views, view => view.State.Pose);
        var anglesColumn = Twist.Size * views.Length;
        var equations = new NormalEquations(anglesColumn + Articulation.Count);
        var columns = new int[Unknowns.PerFrame];
        for (var angle = 0; angle < Articulation.Count; angle++)
            columns[angle] = digits.Contains((Digit)(angle / Articulation.PerDigit)) ? anglesColumn + angle : -1;

        foreach (var tolerance in tolerances)
        {
            equations.Clear();
            for (var index = 0; index < views.Length; index++)
            {
                Evaluate(_system, views[index], StateOf(views[index], digits, angles, poses[index]), tolerance);
                FrameFitter.Damp(_system.Equations, tuning);
                for (var freedom = 0; freedom < Twist.Size; freedom++)
                    columns[Unknowns.Rotation + freedom] = Twist.Size * index + freedom;
                equations.AddReduced(_system.Equations, columns);
            }

            for (var angle = 0; angle < Articulation.Count; angle++)
                equations.AddPrior(anglesColumn + angle, 0, tuning.AngleStep);
            var step = equations.Solve();
            if (!step.All(double.IsFinite))
                break;
            angles = HandState.Stepped(angles, step.AsSpan(anglesColumn));
            for (var index = 0; index < views.Length; index++)
                poses[index] = HandState.Stepped(poses[index], step.AsSpan(Twist.Size * index));
        }

        var last = tolerances[^1];
        double[] costs =
        [
            .. views.Select((view, index) => Evaluate(_cost, view, StateOf(view, digits, angles, poses[index]), last)),
        ];
        return new(angles, poses, costs);
    }

    private static HandState StateOf(HoldView view, Digit[] digits, double[] angles, Pose pose) =>
        digits.Aggregate(view.State with { Pose = pose }, (state, digit) => state.With(digit, angles));

    private double Evaluate(Linearization<PosedHand> system, HoldView view, HandState state, double tolerance)
    {
        system.Clear();
        system.Model.Place(state, calibrationOf(view.Observation.View));
        _terms.Add(system, view.Observation, view.Weights(tuning, tolerance));
        return system.Cost;
    }
}
