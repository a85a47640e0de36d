using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Kinematics.Geometry;

/// <summary>Means and spreads of points. Missing points are passed over.</summary>
internal static class Scatter
{
    public static Vec3 Mean(this IEnumerable<Vec3> points)
    {
        var (sum, count) = points
            .Where(point => point.IsFinite)
            .Aggregate((Sum: Vec3.Zero, Count: 0), (total, point) => (total.Sum + point, total.Count + 1));
        return sum / count;
    }

    public static Mat3 Mean(this IEnumerable<Mat3> matrices)
    {
        var (sum, count) = matrices
            .Where(matrix => double.IsFinite(matrix.Trace))
            .Aggregate((Sum: default(Mat3), Count: 0), (total, matrix) => (total.Sum + matrix, total.Count + 1));
        return sum * (1.0 / Math.Max(1, count));
    }

    public static Rotation Mean(this IEnumerable<Rotation> rotations) =>
        rotations.Select(Mat3.Of).Mean().NearestRotation();

    public static Mat3 Covariance(this IEnumerable<Vec3> points)
    {
        var all = points.ToArray();
        var mean = all.Mean();
        return all.Select(point => Mat3.Outer(point - mean, point - mean)).Mean();
    }

    public static Vec3 NarrowestDirection(this Mat3 covariance) =>
        covariance.ToMatrix().Evd(Symmetricity.Symmetric).EigenVectors.Column(0).ToVec3();

    /// <summary>As <see cref="MathNetConversions.NearestRotation"/>, among the rotations about one axis.</summary>
    public static Rotation NearestTurn(this Mat3 correlation, Vec3 axis) =>
        Rotation.Exp(
            axis
                * Math.Atan2(
                    -(Mat3.Cross(axis) * correlation).Trace,
                    correlation.Trace - correlation.VarianceAlong(axis)
                )
        );
}
