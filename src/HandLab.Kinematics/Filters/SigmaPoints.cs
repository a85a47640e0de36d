using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Kinematics.Filters;

/// <summary>
/// The unscented transform's points for a zero-mean Gaussian (α = 1, β = 2, κ = 0). No weight is negative, so a
/// covariance rebuilt from them stays positive.
/// </summary>
internal static class SigmaPoints
{
    private const double CentreCovarianceWeight = 2;

    /// <summary>The centre first, then a pair for each dimension.</summary>
    public static Vector<double>[] Of(Matrix<double> covariance)
    {
        var spread = covariance.Cholesky().Factor * Math.Sqrt(covariance.RowCount);
        return
        [
            Vector<double>.Build.Dense(covariance.RowCount),
            .. spread.EnumerateColumns().SelectMany(column => new[] { column, -column }),
        ];
    }

    public static Vector<double> Mean(Vector<double>[] points) =>
        points.Skip(1).Aggregate((a, b) => a + b) / (points.Length - 1);

    /// <summary>The covariance between two images of the same points, each given as deviations from its mean.</summary>
    public static Matrix<double> Covariance(Vector<double>[] a, Vector<double>[] b)
    {
        var weighted = a.Select((point, index) => point * (index == 0 ? CentreCovarianceWeight : 1.0 / (a.Length - 1)));
        return Matrix<double>
            .Build.DenseOfColumnVectors(weighted)
            .TransposeAndMultiply(Matrix<double>.Build.DenseOfColumnVectors(b));
    }
}
