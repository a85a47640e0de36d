using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Inertial.Anatomy;

/// <summary>The hand's axes from its sensor's, with the error in the sensor's frame.</summary>
internal static class HandAxes
{
    // Radians: how well a pose is held; how squarely a sensor is strapped on; how far to the side of the midline it sits.
    private const double AlignedSd = 0.045,
        StrappedSd = 0.14,
        LevelSd = 0.1,
        OffMidlineSd = 0.12;

    public static RotationBelief Aligned(Rotation handFromSensor) => new(handFromSensor, Mat3.Isotropic(AlignedSd));

    /// <summary>
    /// Without an alignment, the sensor is taken to lie flat on the back of the hand with one edge along it. The lever arm
    /// tells which: it points back at the wrist and down into the hand. Until it is known, the axes are too uncertain to use.
    /// </summary>
    /// <param name="upAtStart">In the sensor's frame. If it is nearly dorsal, the hand is taken to have started level.</param>
    public static RotationBelief Inferred(SensorGeometry geometry, Vec3 upAtStart, Rotation forearmFromHandSensor)
    {
        var (lever, covariance) = (geometry.SecondLever, geometry.SecondLeverCovariance);

        // A tilted sensor on a hand that starts palm down is likelier than an upside-down one on a hand that starts palm up.
        var face = lever.Z > 2 * Math.Sqrt(covariance.Z.Z) + 0.003 && upAtStart.Z < 0.7 ? -Vec3.UnitZ : Vec3.UnitZ;
        var (dorsal, tiltSd) =
            upAtStart.Dot(face) > 0.9 ? Blend(face, StrappedSd, upAtStart, LevelSd) : (face, StrappedSd);

        var forward = -(lever - dorsal * lever.Dot(dorsal));
        var forwardSd = Math.Sqrt((covariance.Trace - covariance.VarianceAlong(dorsal)) / 2) / lever.Length;
        var (distal, turnSd) = (Vec3.UnitX, 1.0);
        var edge =
            Math.Abs(forward.X) > Math.Abs(forward.Y)
                ? Vec3.UnitX * Math.Sign(forward.X)
                : Vec3.UnitY * Math.Sign(forward.Y);

        // Two sensors that lie flat on the back of a straight wrist are parallel, and the wrist is more behind the hand's than below it.
        var liesFlat =
            Math.Abs((forearmFromHandSensor * Vec3.UnitZ).Z) > 0.8
            && forward.Dot(edge) > 0.8 * Math.Abs(lever.Dot(dorsal));

        // A hand starts palm down, thumb up, hanging or upright, so gravity starts near one of a square sensor's axes.
        var isSquare = Math.Max(Math.Abs(upAtStart.X), Math.Max(Math.Abs(upAtStart.Y), Math.Abs(upAtStart.Z))) > 0.87;
        if (!liesFlat || !isSquare)
            tiltSd = forwardSd < 0.4 ? 1 : tiltSd;
        else if (forwardSd < 0.4)
            (distal, turnSd) = Blend(edge, StrappedSd, forward.Normalized(), double.Hypot(forwardSd, OffMidlineSd));

        var sideways = dorsal.Cross(distal).Normalized();
        var aboutDorsal = Mat3.Outer(dorsal, dorsal);
        return new(
            Rotation.FromAxes(sideways.Cross(dorsal), sideways, dorsal).Inverse,
            (Mat3.Identity - aboutDorsal) * (tiltSd * tiltSd) + aboutDorsal * (turnSd * turnSd)
        );
    }

    /// <summary>Weighs two directions. If they are further apart than their errors allow, the result is less sure.</summary>
    private static (Vec3 Direction, double Sd) Blend(Vec3 a, double aSd, Vec3 b, double bSd) =>
        (
            (a / (aSd * aSd) + b / (bSd * bSd)).Normalized(),
            aSd * bSd / double.Hypot(aSd, bSd) * Math.Max(1, (a - b).Length / double.Hypot(aSd, bSd) / 1.5)
        );
}
