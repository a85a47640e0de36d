namespace HandLab.Kinematics.Measures;

/// <summary>Range of motion: the held range of an angle in radians.</summary>
internal static class AngleRange
{
    public static HeldRange Start() => new(nearEnd: double.DegreesToRadians(5));
}
