using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.Wrist;

/// <summary>Rz(phi) Ry(theta) Rz(psi), the wrist paper's angles. Output only: they are singular at the starting pose.</summary>
internal readonly record struct EulerZyz(double Phi, double Theta, double Psi)
{
    public static EulerZyz From(Rotation rotation)
    {
        var (w, (x, y, z)) = (rotation.W, rotation.Vector);
        var tilt = double.Hypot(x, y);
        var halfSum = Math.Atan2(z, w);

        // With no tilt only phi + psi is defined; phi takes all of it.
        var halfDifference = tilt < 1e-9 ? halfSum : Math.Atan2(-x, y);
        return new(
            Radians.Wrap(halfSum + halfDifference),
            2 * Math.Atan2(tilt, double.Hypot(w, z)),
            Radians.Wrap(halfSum - halfDifference)
        );
    }
}
