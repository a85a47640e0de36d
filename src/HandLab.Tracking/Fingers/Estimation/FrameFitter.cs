using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Fingers.Residuals;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Fingers.Estimation;

/// <summary>Fits the pose and the posture of one frame, by damped Gauss-Newton steps.</summary>
internal sealed class FrameFitter(FingerTuning tuning)
{
    private readonly PictureTerms _terms = new(tuning);
    private readonly Linearization<PosedHand> _system = new(new(), Unknowns.PerFrame);

    public FingerTuning Tuning => tuning;

    public Calibration Calibration { get; set; } = new(BodyShape.Typical);

    /// <summary>Holds a step to a sensible size in directions that nothing constrains.</summary>
    public static void Damp(NormalEquations equations, FingerTuning tuning)
    {
        for (var unknown = 0; unknown < Unknowns.PerFrame; unknown++)
            equations.AddPrior(unknown, 0, unknown >= Unknowns.Position ? tuning.PositionStep : tuning.AngleStep);
    }

    /// <summary>The hand in a state. It is valid until the next fit.</summary>
    public PosedHand Place(HandState state) => _system.Model.Place(state, Calibration);

    /// <summary>A start from the network alone.</summary>
    public HandState Guess(HandObservation seen)
    {
        var size =
            new HandShape(Calibration.Shape.AsSpan(0, HandShape.Count)).HandLength / HandShape.Typical.HandLength;
        var distance = seen.Range * size;
        var further = Vec3.UnitZ * (distance * (Math.Exp(Calibration.LogZoom) - 1));
        var meanRelief = seen.Reliefs.Average();
        Vec3[] joints =
        [
            .. seen.Marks.Select(
                (mark, joint) =>
                    CameraView.Ray(mark) * (distance * Math.Exp(seen.Reliefs[joint] - meanRelief)) + further
            ),
        ];
        var angles = new double[Articulation.Count];
        foreach (var finger in Digits.Fingers)
        {
            for (var level = 0; level < Digits.BonesEach; level++)
            {
                // A finger that starts quite straight has no derivative to tell it which way to bend.
                var reading = seen.NetworkAngles[HandAngles.Index(finger, level)];
                angles[Articulation.Flexion(finger, level)] = Math.Clamp(
                    NetworkBias.TrueAngle(reading, level),
                    0.1,
                    1.5
                );
            }
        }

        var state = Descend(new(seen), new(HandAngles.PalmPose(joints), angles), [0, 0, 0, 0, 0]).State;
        return seen.Cloud is { } cloud ? SlideToDepth(state, cloud) : state;
    }

    /// <param name="tolerances">One for each step; see <see cref="TermWeights.Tolerance"/>.</param>
    /// <returns>The state after the last step, with the cost before it.</returns>
    public FrameFit Descend(FrameProblem problem, HandState state, ReadOnlySpan<double> tolerances)
    {
        foreach (var tolerance in tolerances)
        {
            Linearize(_system, problem, state, new(tolerance));
            Damp(_system.Equations, tuning);
            var step = _system.Equations.Solve();
            if (step.All(double.IsFinite))
                state = state.Plus(step);
        }

        return new(state, _system.Cost);
    }

    /// <summary>
    /// The system of what this frame alone shows, ready to give variances. It is valid until the next fit.
    /// </summary>
    public Linearization<PosedHand> Covariance(FrameProblem problem, HandState state)
    {
        Linearize(
            _system,
            problem with
            {
                Continuity = null,
                Held = [],
            },
            state,
            new TermWeights(Tolerance: 1).WithoutHabits()
        );
        _system.Equations.Eliminate(Unknowns.PerFrame);
        return _system;
    }

    public void Linearize(Linearization<PosedHand> system, FrameProblem problem, HandState state, TermWeights weights)
    {
        system.Clear();
        system.Model.Place(state, Calibration);
        _terms.Add(system, problem.Observation, weights);
        if (problem.Continuity is { } continuity)
            AddContinuity(system, continuity);
        foreach (var (digit, sensed) in problem.Fingertips)
        {
            // The sensors may know nothing of the turn about the vertical, and yet the rest exactly.
            var whitening = sensed.Covariance.Whitening();
            for (var axis = 0; axis < 3; axis++)
            {
                system.Add(
                    new FingertipResidual(digit, sensed.Mean, whitening[axis]),
                    1,
                    tuning.RobustLoss(tuning.FingertipWeight)
                );
            }
        }

        foreach (var (digit, angles) in problem.Held)
        {
            foreach (var angle in Articulation.Of(digit))
                system.Add(new AngleResidual(angle, angles[angle]), tuning.HoldDriftSd, Loss.Squared());
        }
    }

    /// <summary>
    /// Size in the picture gives the distance only roughly, so the hand slides until its front meets the depth's.
    /// </summary>
    private HandState SlideToDepth(HandState state, DepthCloud cloud)
    {
        const double frontQuantile = 0.2;
        var hand = Place(state);
        var modelled = Enumerable
            .Range(1, Digits.JointCount - 1)
            .Select(joint => hand.Centres[joint].Z - hand.Radii[joint])
            .Quantile(frontQuantile);
        var measured = cloud.Points.Select(point => point.Z).Quantile(frontQuantile);
        var knuckle = hand.Centres[Digit.Middle.Joint(0)];
        var slide = knuckle * ((measured - modelled) / knuckle.Z);
        return state with { Pose = state.Pose with { Position = state.Pose.Position + slide } };
    }

    /// <summary>Robust, so that a sudden movement costs little more than a brisk one.</summary>
    private void AddContinuity(Linearization<PosedHand> system, Continuity continuity)
    {
        var (expected, seconds) = continuity;
        for (var axis = 0; axis < 3; axis++)
            system.Add(new TurnResidual(axis, expected.Pose.Rotation), tuning.PalmSpeed * seconds, tuning.RobustLoss());
        for (var angle = 0; angle < Articulation.Count; angle++)
        {
            system.Add(
                new AngleResidual(angle, expected.Angles[angle]),
                tuning.JointSpeed * seconds,
                tuning.RobustLoss()
            );
        }
    }
}
