using System.Numerics.Tensors;
using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Paper.Prior;

/// <summary>The configuration space of section 4.2, in radians. A configuration is a point in it.</summary>
/// <param name="Mean">θ₀, a posture.</param>
/// <param name="Axes">The columns of U, the widest first.</param>
/// <param name="Sds">Of the training postures along each axis.</param>
/// <param name="Bases">A configuration for each of <see cref="BasisState.All"/>.</param>
internal sealed record ArticulationPrior(double[] Mean, double[][] Axes, double[] Sds, double[][] Bases)
{
    public const int Dimensions = 7;

    private static readonly Lazy<ArticulationPrior> Healthy = new(() =>
        PriorFile.Read(Path.Combine(AppContext.BaseDirectory, "priors", "healthy-hand.json"))
    );

    public static ArticulationPrior Shipped => Healthy.Value;

    /// <summary>The root mean square of <see cref="Sds"/>: the unit to which the paper's σ₁ and σ₂ are scaled.</summary>
    public double Spread => TensorPrimitives.Norm<double>(Sds) / Math.Sqrt(Dimensions);

    /// <summary>What curling one digit adds to a configuration: the mean over the manifolds on which only it moves.</summary>
    public double[] Curling(Digit digit)
    {
        var ends = (
            from straight in BasisState.All.Index()
            let curled = Array.IndexOf(BasisState.All, new(straight.Item.Bits | 1 << (int)digit))
            where curled > straight.Index
            select (Straight: Bases[straight.Index], Curled: Bases[curled])
        ).ToArray();
        return
        [
            .. Enumerable
                .Range(0, Dimensions)
                .Select(axis => ends.Average(pair => pair.Curled[axis] - pair.Straight[axis])),
        ];
    }

    /// <summary>Eq. 5.</summary>
    public double[] ToConfiguration(double[] posture) =>
        [
            .. Axes.Select(axis =>
                TensorPrimitives.Dot<double>(axis, posture) - TensorPrimitives.Dot<double>(axis, Mean)
            ),
        ];

    public double[] ToPosture(ReadOnlySpan<double> configuration)
    {
        double[] posture = [.. Mean];
        for (var axis = 0; axis < Dimensions; axis++)
            TensorPrimitives.MultiplyAdd<double>(Axes[axis], configuration[axis], posture, posture);
        return posture;
    }
}
