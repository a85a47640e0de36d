using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Clinical.Goniometry;

/// <summary>How one picture shows a hinge of the fitted hand.</summary>
/// <param name="FlexionDegrees">Of the fitted hand.</param>
/// <param name="ObliquityDegrees">
/// Between the hinge's axis and the line of sight: 0 is side-on, and 90 is face-on.
/// </param>
/// <param name="FlexesClockwise">Bending the joint turns its far bone clockwise in the picture.</param>
/// <param name="IsFromFarSide">The camera is on the other side of the hand, so other fingers may hide this one.</param>
internal sealed record HingeView(
    double FlexionDegrees,
    double ObliquityDegrees,
    bool FlexesClockwise,
    bool IsFromFarSide
)
{
    /// <summary>Null if the joints do not determine a camera.</summary>
    /// <param name="rightHand">The 21 joints in any frame and unit. A left hand is given as its mirror image.</param>
    /// <param name="pixels">The same joints in the picture.</param>
    public static HingeView? Of(Hinge hinge, Vec3[] rightHand, Vec2[] pixels)
    {
        var (right, down, away) = FitProjection(rightHand, pixels, origin: hinge.Joints[1]);

        // A turn about this direction is clockwise in the picture, whether or not hand or picture is mirrored.
        var sight = right.Cross(down).Normalized();
        var cosine = sight.Dot(hinge.Axis(rightHand));
        if (!double.IsFinite(cosine))
            return null;

        var radial = rightHand[Digit.Index.Joint(0)] - rightHand[Digit.Little.Joint(0)];
        var isFromUlnarSide = away.Dot(sight) * sight.Dot(radial) > 0;
        return new(
            double.RadiansToDegrees(hinge.Flexion(rightHand)),
            double.RadiansToDegrees(Math.Acos(Math.Min(1, Math.Abs(cosine)))),
            FlexesClockwise: cosine > 0,
            IsFromFarSide: isFromUlnarSide == (hinge.Digit <= Digit.Middle)
        );
    }

    /// <summary>
    /// The direct linear transform, with point p and pixel (u, v) both measured from one joint:
    /// u = right·p / (1 + away·p) and v = down·p / (1 + away·p). It needs no lens, so any stored replay will do.
    /// </summary>
    private static (Vec3 Right, Vec3 Down, Vec3 Away) FitProjection(Vec3[] joints, Vec2[] pixels, int origin)
    {
        const int unknowns = 9;
        var equations = Matrix<double>.Build.Dense(2 * joints.Length, unknowns);
        var observed = Vector<double>.Build.Dense(2 * joints.Length);
        for (var joint = 0; joint < joints.Length; joint++)
        {
            var point = joints[joint] - joints[origin];
            var pixel = pixels[joint] - pixels[origin];
            var row = 2 * joint;
            observed[row] = pixel.X;
            observed[row + 1] = pixel.Y;
            for (var axis = 0; axis < 3; axis++)
            {
                equations[row, axis] = point[axis];
                equations[row + 1, 3 + axis] = point[axis];
                equations[row, 6 + axis] = -pixel.X * point[axis];
                equations[row + 1, 6 + axis] = -pixel.Y * point[axis];
            }
        }

        var solution = equations.QR().Solve(observed);
        Vec3 From(int first) => new(solution[first], solution[first + 1], solution[first + 2]);
        return (From(0), From(3), From(6));
    }
}
