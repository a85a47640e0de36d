using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Paper.Images;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Prior;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Fingers.Paper.Posing;

/// <summary>Section 5.2: the palm's pose by iterated closest points, for one posture. Lengths are in the window's pixels.</summary>
/// <param name="usesExtraPoints">Those of section 6, at fingertips and knuckles.</param>
internal sealed class PalmIcp(ProjectedHand hand, double[] posture, Observation seen, bool usesExtraPoints)
{
    private const int Iterations = 4,
        ReachPixels = 16,
        FewestMatches = 6;

    // A match loses half its weight at this distance, which halves with each iteration down to the last.
    private const double FirstTolerance = 8,
        LastTolerance = 2;

    // Little else stops the palm from sliding along the forearm.
    private const double TipWeight = 2;

    // Radians: the most curl of a straight finger, the least flexion that puts a knuckle on the outline, and a palm seen edge-on.
    private const double StraightCurl = 0.8,
        BentKnuckle = 1.1,
        EdgeOnTilt = 1.3;

    // How far the shift (twice), the turn and the growth may be from what is expected, against a match's error of one pixel.
    private static readonly double[] MotionSds = [3, 3, 0.03, 0.005];

    /// <summary>Eq. 15 over position, turn and scale, by Gauss-Newton steps. The palm's lean stays as it is.</summary>
    public OrthoPose Align(OrthoPose pose, OrthoPose expected)
    {
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var (centre, tolerance) = (
                pose.Project(OrthoPose.PalmCentre),
                Math.Max(LastTolerance, FirstTolerance / (1 << iteration))
            );
            var (information, shift) = (
                Matrix<double>.Build.DenseOfDiagonalArray([.. MotionSds.Select(sd => 1 / (sd * sd))]),
                expected.Project(OrthoPose.PalmCentre) - centre
            );
            var pull =
                information
                * Vector<double>.Build.Dense([
                    shift.X,
                    shift.Y,
                    (expected.Rotation * pose.Rotation.Inverse).Log().Z,
                    Math.Log(expected.Scale / pose.Scale),
                ]);
            foreach (var (point, isTip, offset) in Match(pose))
            {
                // A fingertip is a bound: skin that ends short of it may be a bent finger, but skin beyond it is a wrong pose.
                var weight =
                    (isTip ? TipWeight : 1)
                    / (
                        1
                        + Math.Pow(
                            offset
                                / (
                                    !isTip ? tolerance
                                    : offset > 0 ? FirstTolerance
                                    : LastTolerance
                                ),
                            2
                        )
                    );
                var arm = point.Pixel - centre;
                var slope = Vector<double>.Build.Dense([
                    point.Normal.X,
                    point.Normal.Y,
                    arm.Cross(point.Normal),
                    arm.Dot(point.Normal),
                ]);
                (information, pull) = (
                    information + slope.OuterProduct(slope * weight),
                    pull + slope * (weight * offset)
                );
            }

            var step = information.Cholesky().Solve(pull);
            pose = pose.Moved(Rotation.AboutZ(step[2]), Math.Exp(step[3]), new(step[0], step[1]));
        }

        return pose;
    }

    /// <summary>The two poses, lean included, that the affine motion of the matched points allows.</summary>
    public OrthoPose[] Leans(OrthoPose aligned)
    {
        var matches = Match(aligned).Where(match => Math.Abs(match.Offset) < 2 * LastTolerance).ToArray();
        return matches.Length < FewestMatches || aligned.Tilt > EdgeOnTilt
            ? []
            : PlanarMotion.Poses(
                [.. matches.Select(match => InPlane(aligned, match.Point.Pixel))],
                [.. matches.Select(match => match.Point.Pixel + match.Point.Normal * match.Offset)]
            );
    }

    /// <summary>The point of the palm's plane that a pixel shows.</summary>
    private static Vec2 InPlane(OrthoPose pose, Vec2 pixel)
    {
        var (x, y, offset) = (
            pose.Project(Vec3.UnitX) - pose.Wrist,
            pose.Project(Vec3.UnitY) - pose.Wrist,
            pixel - pose.Wrist
        );
        return new Vec2(offset.Cross(y), x.Cross(offset)) / x.Cross(y);
    }

    /// <summary>The points for which w is 1, each with the distance to its closest point.</summary>
    private IEnumerable<(ModelEdge Point, bool IsTip, double Offset)> Match(OrthoPose pose)
    {
        hand.Place(pose).Bend(posture);
        var contour = hand
            .Calibration.Palm.Where(point => point.IsEdge)
            .Select(point => (Point: point.Project(pose, hand.Calibration.PalmRim), IsTip: false));
        return from model in usesExtraPoints ? contour.Concat(ExtraPoints()) : contour
            where hand.IsOnOutline(model.Point)
            let offset = seen.OutlineAlong(model.Point, ReachPixels)
            where offset is not null
            select (model.Point, model.IsTip, offset.Value);
    }

    /// <summary>A straight finger's tip and a bent finger's knuckle lie in the palm's plane.</summary>
    private IEnumerable<(ModelEdge Point, bool IsTip)> ExtraPoints()
    {
        var shape = hand.Calibration.Shape;
        foreach (var finger in Digits.Fingers)
        {
            if (FreeAngles.Curl(posture, finger) < StraightCurl)
            {
                var last = hand.PatchOf(finger, Digits.BonesEach - 1);
                yield return (last.End, true);
                yield return (last.Lateral(0.5, 1), false);
                yield return (last.Lateral(0.5, -1), false);
            }
            else if (posture[FreeAngles.Flexion(finger, 0)] > BentKnuckle)
            {
                var knuckle = new PalmPoint(
                    OrthoPose.Flatten(shape.Base(finger)) + new Vec2(shape.Radius(finger, 0), 0),
                    new(1, 0),
                    IsEdge: true
                );
                yield return (knuckle.Project(hand.Pose, hand.Calibration.PalmRim), false);
            }
        }
    }
}
