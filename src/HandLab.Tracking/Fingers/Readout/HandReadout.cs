using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Kinematics.Measures;
using HandLab.Kinematics.Wrist;
using HandLab.Tracking.Fingers.Estimation;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Readout;

/// <summary>Turns a fitted frame into what is reported, with uncertainties.</summary>
internal sealed class HandReadout(FrameFitter fitter, WristAngles wristAtStart)
{
    // Metres: about a finger's length, which turns the least error of an angle into that of a position.
    private const double Lever = 0.08;

    private readonly BareWrist _wrist = new(wristAtStart);
    private readonly JacobianRow _derivatives = new(Unknowns.PerFrame);

    public HandCoach Coach { get; } = new();

    private FingerTuning Tuning => fitter.Tuning;

    /// <summary>Give the frames in order.</summary>
    /// <param name="sizeSd">The relative uncertainty of the hand's size.</param>
    public HandSample Describe(FrameProblem problem, HandState state, double sizeSd, IReadOnlyList<HeldPosture> holds)
    {
        var seen = problem.Observation;
        var system = fitter.Covariance(problem, state);
        var errors = ErrorsOf(seen, system);
        var joints = system.Model.Skeleton.Joints.ToArray();
        HeldPosture[] held = [.. holds.Where(hold => hold.Includes(seen.Time))];
        var palm = PalmOf(seen, state, joints, errors, hasTurned: held.Any(hold => hold.HasTurned));
        var shown = Array.ConvertAll(joints, seen.View.Mirror);
        var pixels = Array.ConvertAll(joints, joint => seen.View.ToPixel(CameraView.Ray(system.Model.Project(joint))));
        var positionVariance = Enumerable.Range(Unknowns.Position, 3).Sum(errors.Variance);
        var hand = new HandEstimate(
            shown,
            pixels,
            HandAngles.PalmPose(shown, seen.View.Shown),
            [.. HandAngles.Of(joints).Select((value, index) => Angle(value, index, errors, held))],
            [.. Digits.Fingers.Select(finger => TipDistance(system, finger, errors, sizeSd))]
        )
        {
            Seen = [.. seen.Marks.Zip(seen.Reliefs, (mark, relief) => new Vec3(mark.X, mark.Y, relief))],
            RotationSd = palm.Sd,
            WristAngles = _wrist.Add(seen.Time, palm, seen.Forearm),
            WristMovedAtStart = _wrist.MovedAtStart,
            PositionSd = double.Hypot(Math.Sqrt(positionVariance), sizeSd * joints[Digits.Wrist].Length),
        };
        var status = hand.Angles.Skip(HandAngles.PerDigit).Contains(null) ? HandStatus.Uncertain : HandStatus.Tracked;
        return new(seen.Time, status, hand) { Advice = Coach.Advise(seen, hand) };
    }

    private FrameErrors ErrorsOf(HandObservation seen, Linearization<PosedHand> system)
    {
        if (seen.Cloud is not { } cloud)
            return new(system.Equations, Tuning.FrameSdFloor, Tuning.FrameSdFactor);

        // A fit that leaves much of the depth unexplained has the hand wrong, or something else is in the way.
        var misfit = Math.Max(1, system.Cost / (Tuning.UsualCostPerDepthPoint * cloud.Points.Length));
        return new(system.Equations, misfit * Tuning.FrameSdFloorWithDepth, misfit * Tuning.FrameSdFactorWithDepth);
    }

    private Estimate? Angle(double value, int index, FrameErrors errors, HeldPosture[] held)
    {
        var isThumb = index < HandAngles.PerDigit;
        var sd = Math.Sqrt(errors.Variance(Articulation.Behind(index))) * (isThumb ? Tuning.ThumbAngleSdFactor : 1);

        // A frame of a hold knows what the hold knows.
        foreach (var angle in held.Select(hold => hold.Angles[index]?.Estimate).OfType<Estimate>())
            sd = Math.Min(sd, double.Hypot(angle.Sd, value - angle.Value));
        return sd <= Tuning.WorstFrameSd ? new(value, sd) : null;
    }

    private Estimate? TipDistance(Linearization<PosedHand> system, Digit finger, FrameErrors errors, double sizeSd)
    {
        var hand = system.Model;
        var apart = hand.Centres[finger.Tip()] - hand.Centres[Digit.Thumb.Tip()];
        _derivatives.Clear();
        hand.AddDerivatives(_derivatives, finger.Tip(), apart.Normalized());
        hand.AddDerivatives(_derivatives, Digit.Thumb.Tip(), -apart.Normalized());
        var fitSd = errors.Factor * Math.Sqrt(system.Equations.Variance(_derivatives));
        return new(apart.Length, new Vec3(fitSd, errors.Floor * Lever, sizeSd * apart.Length).Length);
    }

    private RotationBelief PalmOf(
        HandObservation seen,
        HandState state,
        Vec3[] joints,
        FrameErrors errors,
        bool hasTurned
    )
    {
        // Without depth, the network can be wrong about the palm's lean towards the camera and the fit not know it.
        var sight = state.Pose.Rotation.Inverse * joints[Digits.Wrist].Normalized();
        var unnoticedLean = hasTurned ? Tuning.TurnedLeanSd : Tuning.LeanSd;
        var leanSd = seen.Cloud is null ? unnoticedLean : 0;
        var lean = (Mat3.Identity - Mat3.Outer(sight, sight)) * (leanSd * leanSd);
        Vec3 Row(int axis) => Vec3.Unit(axis) * errors.Variance(Unknowns.Rotation + axis);
        return new(HandAngles.PalmPose(joints).Rotation, new Mat3(Row(0), Row(1), Row(2)) + lean);
    }

    /// <summary>The fit's own variance misses the errors of the model, so it is scaled and given a floor.</summary>
    private sealed record FrameErrors(NormalEquations Solved, double Floor, double Factor)
    {
        public double Variance(int unknown)
        {
            var floor = unknown >= Unknowns.Position ? Floor * Lever : Floor;
            return Factor * Factor * Solved.Variance(unknown) + floor * floor;
        }
    }
}
