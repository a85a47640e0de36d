namespace HandLab.Kinematics.Measures;

/// <summary>A value with one standard deviation of its error, in the same unit.</summary>
internal readonly record struct Estimate(double Value, double Sd)
{
    public static Estimate operator *(Estimate estimate, double scale) => new(estimate.Value * scale, estimate.Sd * Math.Abs(scale));
}
