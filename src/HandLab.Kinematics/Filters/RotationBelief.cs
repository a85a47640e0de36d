using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.Filters;

/// <summary>A Gaussian over rotations: the truth is <c>Mean * Exp(error)</c>, so the error is in the moving frame.</summary>
internal readonly record struct RotationBelief(Rotation Mean, Mat3 Covariance)
{
    /// <summary>The root mean square of the error's angle.</summary>
    public double Sd => Math.Sqrt(Math.Max(0, Covariance.Trace));

    /// <summary>The angle that the error stays below 95% of the time, by Wilson and Hilferty's approximation to a scaled χ².</summary>
    public double Bound95
    {
        get
        {
            var spread = 2 * (Covariance * Covariance).Trace / (9 * Covariance.Trace * Covariance.Trace);
            return Math.Min(Math.PI, Sd * Math.Pow(1 - spread + 1.645 * Math.Sqrt(spread), 1.5));
        }
    }

    public RotationBelief Inverse => new(Mean.Inverse, Mat3.Of(Mean).Carry(Covariance));

    /// <summary>Composes two beliefs whose errors are independent.</summary>
    public static RotationBelief operator *(RotationBelief a, RotationBelief b) =>
        new(a.Mean * b.Mean, Mat3.Of(b.Mean.Inverse).Carry(a.Covariance) + b.Covariance);

    /// <summary>The same rotation seen in other axes, such as a sensor's turn in the axes of its segment.</summary>
    public RotationBelief In(RotationBelief axesFromOwn)
    {
        var (mean, toAxes) = (axesFromOwn.Mean * Mean * axesFromOwn.Mean.Inverse, Mat3.Of(axesFromOwn.Mean));

        // An error in the axes costs nothing at zero, and grows with the turn. A large one also shrinks or reverses it, which the linear term misses.
        var linear = (Mat3.Of(Mean.Inverse) - Mat3.Identity).Carry(axesFromOwn.Covariance);
        return new(
            mean,
            toAxes.Carry(Covariance + linear)
                + Mat3.Identity * (linear.Trace * Math.Min(1, axesFromOwn.Covariance.Trace))
        );
    }

    /// <summary>Weighs two independent beliefs about one rotation. If they disagree by more than they should, the result is less sure.</summary>
    public RotationBelief Fuse(RotationBelief other)
    {
        const double surprising = 8;
        var (offset, precision) = ((Mean.Inverse * other.Mean).Log(), (Covariance + other.Covariance).Inverse);
        var gain = Covariance * precision;
        return new(
            Mean * Rotation.Exp(gain * offset),
            gain * other.Covariance * Math.Max(1, precision.VarianceAlong(offset) / surprising)
        );
    }

    public override string ToString() => $"{Mean} ± {Sd:G3}";
}
