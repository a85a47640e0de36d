using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Kinematics.Geometry;

/// <summary>The bridge between the small structs and MathNet's matrices.</summary>
internal static class MathNetConversions
{
    public static Vector<double> ToVector(this Vec3 v) => Vector<double>.Build.Dense([v.X, v.Y, v.Z]);

    public static Vector<double> ToVector(this Twist t) =>
        Vector<double>.Build.Dense([t[0], t[1], t[2], t[3], t[4], t[5]]);

    public static Vec3 ToVec3(this Vector<double> v, int offset = 0) => new(v[offset], v[offset + 1], v[offset + 2]);

    public static Twist ToTwist(this Vector<double> v, int offset = 0) => new(v.ToVec3(offset), v.ToVec3(offset + 3));

    public static Matrix<double> ToMatrix(this Rotation rotation)
    {
        var (x, y, z) = (rotation * Vec3.UnitX, rotation * Vec3.UnitY, rotation * Vec3.UnitZ);
        return Matrix<double>.Build.Dense(3, 3, [x.X, x.Y, x.Z, y.X, y.Y, y.Z, z.X, z.Y, z.Z]);
    }

    /// <summary>The top left 3×3 block.</summary>
    public static Mat3 ToMat3(this Matrix<double> matrix) =>
        new(matrix.Row(0).ToVec3(), matrix.Row(1).ToVec3(), matrix.Row(2).ToVec3());

    /// <summary>Removes the asymmetry that rounding leaves in a covariance.</summary>
    public static Matrix<double> Symmetrized(this Matrix<double> matrix) => (matrix + matrix.Transpose()) * 0.5;

    public static Matrix<double> InverseOfPositiveDefinite(this Matrix<double> matrix) =>
        matrix.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(matrix.RowCount));

    public static Matrix<double> ToMatrix(this Mat3 matrix) =>
        Matrix<double>.Build.Dense(3, 3, (row, column) => matrix[row][column]);

    /// <summary>The rotation R that brings each a nearest to its b, from the mean of b aᵀ (Kabsch).</summary>
    public static Rotation NearestRotation(this Mat3 correlation)
    {
        var svd = correlation.ToMatrix().Svd();
        Rotation Basis(Matrix<double> columns) =>
            Rotation.FromXAndY(columns.Column(0).ToVec3(), columns.Column(1).ToVec3());
        return Basis(svd.U) * Basis(svd.VT.Transpose()).Inverse;
    }
}
