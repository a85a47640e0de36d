using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Tracking.Fingers.Fitting;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Tracking.Fingers;

/// <summary>Turns a fitted hand into what is reported, with uncertainties.</summary>
internal sealed class HandReadout(HandFitter fitter, HandCoach coach, BareWrist wrist)
{
    /// <summary>An angle that is less sure than this is left empty.</summary>
    private const double WorstSd = 30 * Degree;

    // The fit's own variance misses errors of the model. These make 95% bounds hold on rendered hands.
    private static readonly (double Floor, double Factor) WithDepth = (3 * Degree, 1.25),
        WithoutDepth = (4 * Degree, 1.4);

    // Without depth, the network can be this wrong about the palm's lean towards the camera and the fit not know it.
    private const double LeanSd = 14 * Degree;

    private const double UsualCostPerPoint = 0.5;

    // Metres: about a finger's length, which turns the least error of an angle into that of a position.
    private const double Lever = 0.08;

    /// <summary>Give the frames in order.</summary>
    /// <param name="sizeSd">The relative uncertainty of the hand's size.</param>
    public HandSample Describe(FitProblem problem, HandState state, double sizeSd)
    {
        var (evidence, certainty) = (problem.Evidence, fitter.Certainty(problem, state));
        var joints = fitter.Body.Skeleton.Joints.ToArray();
        var (floor, factor) = evidence.Cloud is null ? WithoutDepth : WithDepth;

        // A fit that leaves much of the depth unexplained has the hand wrong, or something else is in the way.
        var misfit = evidence.Cloud is { } cloud
            ? Math.Max(1, certainty.Cost / (UsualCostPerPoint * cloud.Points.Length))
            : 1;
        (floor, factor) = (floor * misfit, factor * misfit);
        double Variance(int unknown)
        {
            certainty.Slope(unknown, factor);
            return certainty.Variance() + (unknown is >= 3 and < 6 ? Math.Pow(floor * Lever, 2) : floor * floor);
        }

        Estimate? Angle(double value, int index)
        {
            var (digit, level) = ((Digit)(index / HandAngles.PerDigit), index % HandAngles.PerDigit);

            // The thumb's base lies deep in flesh that the model follows least well.
            var worse = digit == Digit.Thumb ? 1.5 : 1;
            var sd = Math.Sqrt(
                Variance(
                    HandState.AnglesAt
                        + (
                            level == HandAngles.Sideways
                                ? Articulation.Abduction(digit)
                                : Articulation.Flexion(digit, level)
                        )
                )
            );
            return sd * worse <= WorstSd ? new(value, sd * worse) : null;
        }

        Estimate? TipDistance(Digit finger)
        {
            var apart = joints[finger.Tip()] - joints[Digit.Thumb.Tip()];
            fitter.Body.Slopes(certainty, finger.Tip(), apart.Normalized());
            fitter.Body.Slopes(certainty, Digit.Thumb.Tip(), -apart.Normalized());
            return new(
                apart.Length,
                Math.Sqrt(
                    factor * factor * certainty.Variance()
                        + Math.Pow(floor * Lever, 2)
                        + Math.Pow(sizeSd * apart.Length, 2)
                )
            );
        }

        var sight = fitter.Body.Skeleton.Palm * joints[Digits.Wrist].Normalized();
        var lean = (Mat3.Identity - Mat3.Outer(sight, sight)) * (evidence.Cloud is null ? LeanSd * LeanSd : 0);
        var palm = new RotationBelief(
            HandAngles.PalmPose(joints).Rotation,
            new Mat3(Vec3.UnitX * Variance(0), Vec3.UnitY * Variance(1), Vec3.UnitZ * Variance(2)) + lean
        );
        var shown = Array.ConvertAll(joints, evidence.View.Mirror);
        var (pixels, pose) = (
            Array.ConvertAll(joints, evidence.View.ToPixel),
            HandAngles.PalmPose(shown, evidence.View.Shown)
        );
        var hand = new HandEstimate(
            shown,
            pixels,
            pose,
            [.. HandAngles.Of(joints).Select(Angle)],
            [.. Digits.Fingers.Select(TipDistance)]
        )
        {
            Seen = [.. evidence.Marks.Zip(evidence.Reliefs, (mark, relief) => new Vec3(mark.X, mark.Y, relief))],
            RotationSd = palm.Sd,
            WristAngles = wrist.Add(evidence.Time, palm, evidence.Forearm),
            WristMovedAtStart = wrist.MovedAtStart,
            PositionSd = double.Hypot(
                Math.Sqrt(Variance(3) + Variance(4) + Variance(5)),
                sizeSd * joints[Digits.Wrist].Length
            ),
        };
        var status = hand.Angles.Skip(HandAngles.PerDigit).Contains(null) ? HandStatus.Uncertain : HandStatus.Tracked;
        return new(evidence.Time, status, hand) { Advice = coach.Advise(evidence, hand) };
    }
}
