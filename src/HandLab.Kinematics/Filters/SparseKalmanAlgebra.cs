using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.Filters;

/// <summary>Does everything as vectorised sums of whole rows, and skips the Jacobians' zeros. It allocates nothing after construction.</summary>
internal sealed class SparseKalmanAlgebra : IKalmanAlgebra
{
    private readonly int _size,
        _stride;
    private readonly double[] _covariance,
        _correction,
        _spread;

    public SparseKalmanAlgebra(int size)
    {
        (_size, _stride) = (size, (size + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count);
        (_covariance, _correction, _spread) = (new double[size * _stride], new double[_stride], new double[_stride]);
    }

    public Mat3 this[int row, int column]
    {
        get => new(TripleAt(Row(row), column), TripleAt(Row(row + 1), column), TripleAt(Row(row + 2), column));
        set
        {
            for (var a = 0; a < 3; a++)
            {
                for (var b = 0; b < 3; b++)
                {
                    _covariance[(row + a) * _stride + column + b] = _covariance[(column + b) * _stride + row + a] =
                        value[a][b];
                }
            }
        }
    }

    public void Reset(int first, Mat3 covariance)
    {
        for (var other = 0; other < _size; other += 3)
            this[first, other] = other == first ? covariance : default;
    }

    public void Propagate(ReadOnlySpan<Coupling> couplings)
    {
        // F P Fᵀ = F (F P)ᵀ, because P is symmetric.
        ApplyToRows(couplings);
        for (var row = 1; row < _size; row++)
        {
            for (var column = 0; column < row; column++)
            {
                ref double lower = ref _covariance[row * _stride + column],
                    upper = ref _covariance[column * _stride + row];
                (lower, upper) = (upper, lower);
            }
        }

        ApplyToRows(couplings);
    }

    public double Update(ReadOnlySpan<Block> jacobian, Vec3 residual, double variance)
    {
        var (misfit, volume) = (0.0, 1.0);
        for (var axis = 0; axis < 3; axis++)
        {
            Array.Clear(_spread);
            foreach (ref readonly var block in jacobian)
                AddRows(_spread, block.Column, block.Value[axis]);
            var (error, total) = (residual[axis], variance);
            foreach (ref readonly var block in jacobian)
            {
                (error, total) = (
                    error - block.Value[axis].Dot(TripleAt(_correction, block.Column)),
                    total + block.Value[axis].Dot(TripleAt(_spread, block.Column))
                );
            }

            // Both factors get the same scale, so that rounding keeps P exactly symmetric.
            var scale = 1 / Math.Sqrt(total);
            foreach (ref var lanes in Lanes(_spread))
                lanes *= scale;
            AddScaled(_correction, _spread, error * scale);
            for (var row = 0; row < _size; row++)
                AddScaled(Row(row), _spread, -_spread[row]);
            (misfit, volume) = (misfit + error * error / total, volume * total);
        }

        return misfit + Math.Log(volume);
    }

    public Vec3 TakeCorrection(int first)
    {
        var correction = TripleAt(_correction, first);
        _correction.AsSpan(first, 3).Clear();
        return correction;
    }

    private void ApplyToRows(ReadOnlySpan<Coupling> couplings)
    {
        foreach (ref readonly var coupling in couplings)
        {
            for (var axis = 0; axis < 3; axis++)
                AddRows(Row(coupling.Row + axis), coupling.Column, coupling.Value[axis]);
        }
    }

    private void AddRows(Span<double> target, int firstRow, Vec3 weights)
    {
        AddScaled(target, Row(firstRow), weights.X);
        AddScaled(target, Row(firstRow + 1), weights.Y);
        AddScaled(target, Row(firstRow + 2), weights.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<double> target, Span<double> source, double scale)
    {
        if (scale == 0)
            return;
        var sums = Lanes(target);
        var terms = Lanes(source)[..sums.Length];
        for (var lane = 0; lane < sums.Length; lane++)
            sums[lane] += terms[lane] * scale;
    }

    private static Span<Vector<double>> Lanes(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    private static Vec3 TripleAt(ReadOnlySpan<double> values, int first) =>
        new(values[first], values[first + 1], values[first + 2]);

    private Span<double> Row(int row) => _covariance.AsSpan(row * _stride, _stride);
}
