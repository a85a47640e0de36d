namespace HandLab.Kinematics.Measures;

/// <summary>Range of motion: the held range of an angle in radians.</summary>
internal static class AngleRange
{
    public static HeldRange Start() => new(nearEnd: double.DegreesToRadians(5));

    public static HeldRange Of(IEnumerable<(double Time, Estimate? Angle)> samples)
    {
        var range = Start();
        foreach (var (time, angle) in samples)
            range.Add(time, angle);
        return range;
    }
}
