namespace HandLab.Kinematics.Measures;

/// <summary>A value with one standard deviation of its error, in the same unit.</summary>
internal readonly record struct Estimate(double Value, double Sd)
{
    public const double SdsIn95Percent = 1.96;

    public double Bound95 => SdsIn95Percent * Sd;

    /// <summary>Bayes' rule for a normal belief and a normal, independent measurement. An infinite Sd knows nothing.</summary>
    public Estimate Given(Estimate measured)
    {
        var (known, added) = (1 / (Sd * Sd), 1 / (measured.Sd * measured.Sd));
        return added == 0
            ? this
            : new(double.Lerp(Value, measured.Value, added / (known + added)), 1 / Math.Sqrt(known + added));
    }

    public static Estimate operator *(Estimate estimate, double scale) =>
        new(estimate.Value * scale, estimate.Sd * Math.Abs(scale));
}
