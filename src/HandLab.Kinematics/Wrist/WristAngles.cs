using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.Wrist;

/// <summary>
/// Clinical angles in radians, positive on both hands. A right hand's rotation from its starting pose is
/// Rx(-pronation) Ry(flexion) Rz(-ulnar); a left hand's is the mirror image.
/// </summary>
internal readonly record struct WristAngles(double Flexion, double Ulnar, double Pronation)
{
    public static WristAngles From(Rotation startFromHand, Side side)
    {
        var (x, y, z) = (startFromHand * Vec3.UnitX, startFromHand * Vec3.UnitY, startFromHand * Vec3.UnitZ);
        var sign = -side.RadialSign();
        var (flexion, ulnar, pronation) = (
            Math.Asin(Math.Clamp(z.X, -1, 1)),
            sign * Math.Atan2(-y.X, x.X),
            sign * Math.Atan2(-z.Y, z.Z)
        );

        // Every rotation has two sets of angles. A wrist can bend past 90°, but cannot deviate that far.
        return Math.Abs(ulnar) > Math.PI / 2 && Math.Abs(flexion) > Math.PI / 4
            ? new(Radians.Wrap(Math.PI - flexion), Radians.Wrap(ulnar + Math.PI), Radians.Wrap(pronation + Math.PI))
            : new(flexion, ulnar, pronation);
    }

    public Rotation ToRotation(Side side)
    {
        var sign = -side.RadialSign();
        return Rotation.AboutX(sign * Pronation) * Rotation.AboutY(Flexion) * Rotation.AboutZ(sign * Ulnar);
    }

    /// <summary>
    /// How each angle changes with a small rotation in the hand's frame. Deviation and pronation become
    /// indistinguishable at 90° of flexion, and their gradients grow without bound there.
    /// </summary>
    public (Vec3 Flexion, Vec3 Ulnar, Vec3 Pronation) Gradients(Side side)
    {
        var sign = -side.RadialSign();
        var (sine, cosine) = Math.SinCos(sign * Ulnar);
        var roll = new Vec3(cosine, -sine, 0);
        return (
            new Vec3(sine, cosine, 0),
            (Vec3.UnitZ - roll * Math.Tan(Flexion)) * sign,
            roll * (sign / Math.Cos(Flexion))
        );
    }
}
