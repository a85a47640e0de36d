using System.Numerics.Tensors;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;

namespace HandLab.Tracking.Fingers.Estimation;

/// <summary>What is believed of a <see cref="BodyShape"/> before a recording is seen.</summary>
/// <param name="Information">The inverse of the covariance, by rows.</param>
internal sealed record ShapePrior(double[] Mean, double[][] Information)
{
    // Metres: how firmly the hand's length is held when nothing shows it.
    private const double PinnedLengthSd = 1e-4;

    private static readonly Lazy<ShapePrior> AnyHand = new(() =>
        new(BodyShape.Typical, BodyShape.Covariance.Inverse().ToRowArrays())
    );

    private static readonly int[] HandLength =
    [
        HandShape.BaseIndex(Digit.Middle),
        .. Enumerable.Range(0, Digits.BonesEach).Select(bone => HandShape.LengthIndex(Digit.Middle, bone)),
    ];

    /// <param name="known">Null for a hand that has not been measured.</param>
    public static ShapePrior Of(HandProfile? known)
    {
        if (known is null)
            return AnyHand.Value;
        var (mean, covariance) = BodyShape.Around(known);
        return new(mean, covariance.Inverse().ToRowArrays());
    }

    /// <param name="first">The column of the shape's first value.</param>
    public void AddTo(NormalEquations equations, int first, double[] shape, double weight = 1)
    {
        Span<double> residual = stackalloc double[BodyShape.Count];
        TensorPrimitives.Subtract(shape, Mean, residual);
        for (var row = 0; row < BodyShape.Count; row++)
        {
            for (var column = row; column < BodyShape.Count; column++)
                equations[first + row, first + column] += weight * Information[row][column];
            equations.RightHandSide(first + row) -= weight * TensorPrimitives.Dot<double>(Information[row], residual);
        }
    }

    /// <summary>
    /// Without depth a large hand far away looks like a small one nearby, so the size stays as assumed.
    /// </summary>
    public void PinSize(NormalEquations equations, int first, double[] shape)
    {
        var row = new JacobianRow(equations.Size);
        foreach (var index in HandLength)
            row.Add(first + index, 1);
        var excess = BodyShape.HandLength(shape) - BodyShape.HandLength(Mean);
        equations.Add(row, excess, 1 / (PinnedLengthSd * PinnedLengthSd));
    }
}
