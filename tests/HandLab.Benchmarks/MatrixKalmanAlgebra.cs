using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Benchmarks;

/// <summary>The textbook Kalman equations on whole MathNet matrices: the oracle and the baseline for the product's sparse version.</summary>
internal sealed class MatrixKalmanAlgebra(int size) : IKalmanAlgebra
{
    private Matrix<double> _covariance = Matrix<double>.Build.Dense(size, size);
    private Vector<double> _correction = Vector<double>.Build.Dense(size);

    public Mat3 this[int row, int column]
    {
        get => _covariance.SubMatrix(row, 3, column, 3).ToMat3();
        set
        {
            _covariance.SetSubMatrix(row, column, ToMatrix(value));
            _covariance.SetSubMatrix(column, row, ToMatrix(value).Transpose());
        }
    }

    public void Reset(int first, Mat3 covariance)
    {
        _covariance.ClearRows(first, first + 1, first + 2);
        _covariance.ClearColumns(first, first + 1, first + 2);
        this[first, first] = covariance;
    }

    public void Propagate(ReadOnlySpan<Coupling> couplings)
    {
        var transition = Matrix<double>.Build.DenseIdentity(size);
        foreach (var (row, column, value) in couplings)
        {
            transition.SetSubMatrix(
                row,
                0,
                transition.SubMatrix(row, 3, 0, size) + ToMatrix(value) * transition.SubMatrix(column, 3, 0, size)
            );
        }

        _covariance = transition * _covariance * transition.Transpose();
    }

    public double Update(ReadOnlySpan<Block> jacobian, Vec3 residual, double variance)
    {
        var h = Matrix<double>.Build.Dense(3, size);
        foreach (var (column, value) in jacobian)
            h.SetSubMatrix(0, column, ToMatrix(value));
        var (innovation, spread) = (
            residual.ToVector() - h * _correction,
            h * _covariance * h.Transpose() + Matrix<double>.Build.DenseDiagonal(3, variance)
        );
        var gain = _covariance * h.Transpose() * spread.Inverse();
        _correction += gain * innovation;
        _covariance = (_covariance - gain * (h * _covariance)).Symmetrized();
        return innovation * spread.Solve(innovation) + Math.Log(spread.Determinant());
    }

    public Vec3 TakeCorrection(int first)
    {
        var correction = _correction.ToVec3(first);
        _correction.ClearSubVector(first, 3);
        return correction;
    }

    private static Matrix<double> ToMatrix(Mat3 value) =>
        Matrix<double>.Build.Dense(3, 3, (row, column) => value[row][column]);
}
