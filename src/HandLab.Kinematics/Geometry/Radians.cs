namespace HandLab.Kinematics.Geometry;

internal static class Radians
{
    /// <summary>One degree. Multiply by it to get radians, and divide by it to get degrees.</summary>
    public const double Degree = Math.PI / 180;

    /// <summary>The same direction, within half a turn of zero.</summary>
    public static double Wrap(double angle) => Math.IEEERemainder(angle, Math.Tau);
}
