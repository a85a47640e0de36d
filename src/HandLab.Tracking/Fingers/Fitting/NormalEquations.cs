using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>A Gauss-Newton system, built one sparse row at a time: give a residual's slopes, then the residual.</summary>
internal sealed class NormalEquations(int size)
{
    // The information matrix, with the right-hand side as a last column. Rows are padded to whole vectors, and what spills below the diagonal is never read.
    private readonly double[] _system = new double[size * Padded(size + 1)],
        _row = new double[Padded(size + 1)];
    private readonly int[] _touched = new int[size];
    private readonly bool[] _isTouched = new bool[size];
    private int _touchedCount;

    public int Size => size;

    /// <summary>The negative log-likelihood of everything added.</summary>
    public double Cost { get; set; }

    /// <summary>The upper triangle's part of a row, from the diagonal to the right-hand side.</summary>
    public Span<double> Row(int index) => _system.AsSpan(index * (_row.Length + 1), size + 1 - index);

    /// <summary>The Cauchy loss, under which a residual of many standard deviations has little pull.</summary>
    public static double RobustCost(double inSds) => 2 * Math.Log(1 + inSds * inSds / 4);

    public void Clear()
    {
        Array.Clear(_system);
        Cost = 0;
    }

    /// <summary>Unknowns beyond <see cref="Size"/> are held fixed.</summary>
    public void Slope(int unknown, double slope)
    {
        if (unknown >= size)
            return;
        _row[unknown] += slope;
        if (_isTouched[unknown])
            return;

        // They are kept in order, as they mostly come.
        var at = _touchedCount++;
        for (; at > 0 && _touched[at - 1] > unknown; at--)
            _touched[at] = _touched[at - 1];
        (_touched[at], _isTouched[unknown]) = (unknown, true);
    }

    /// <summary>For three unknowns in a row.</summary>
    public void Slopes(int first, Vec3 slopes)
    {
        Slope(first, slopes.X);
        Slope(first + 1, slopes.Y);
        Slope(first + 2, slopes.Z);
    }

    public void Add(double residual, double sd)
    {
        Cost += residual * residual / (2 * sd * sd);
        Accumulate(residual, 1 / (sd * sd));
    }

    /// <param name="share">Below 1 for one of many residuals whose errors go together.</param>
    public void AddRobust(double residual, double sd, double share = 1)
    {
        Cost += share * RobustCost(residual / sd);
        Accumulate(residual, share / (sd * sd + residual * residual / 4));
    }

    /// <summary>Adds the row with a weight, and leaves the cost to the caller.</summary>
    public void Accumulate(double residual, double weight)
    {
        var touched = _touched.AsSpan(0, _touchedCount);
        for (var i = 0; i < touched.Length; i++)
        {
            var weighted = weight * _row[touched[i]];
            var target = _system.AsSpan(touched[i] * _row.Length, _row.Length);
            foreach (var other in touched[i..])
                target[other] += weighted * _row[other];
            target[size] -= weighted * residual;
        }

        ForgetSlopes();
    }

    /// <summary>Gaussian elimination. The rows that remain are the system of the other unknowns, with these ones marginalised.</summary>
    public void Eliminate(int count)
    {
        for (var pivot = 0; pivot < count; pivot++)
        {
            var source = _system.AsSpan(pivot * _row.Length, _row.Length);
            for (var below = pivot + 1; below < size; below++)
            {
                if (source[below] != 0)
                    AddToRow(below, source, -source[below] / source[pivot]);
            }
        }
    }

    /// <summary>The step that minimises the cost. It leaves the system eliminated.</summary>
    public double[] Solve()
    {
        Eliminate(size);
        var step = new double[size];
        for (var index = size - 1; index >= 0; index--)
        {
            var row = Row(index);
            step[index] =
                (row[^1] - (index == size - 1 ? 0 : TensorPrimitives.Dot(row[1..^1], step.AsSpan(index + 1)))) / row[0];
        }

        return step;
    }

    /// <summary>Once the unknowns are eliminated: the variance of whatever has the slopes just given.</summary>
    public double Variance()
    {
        Span<double> slopes = stackalloc double[size];
        _row.AsSpan(0, size).CopyTo(slopes);
        ForgetSlopes();
        var variance = 0.0;
        for (var index = 0; index < size; index++)
        {
            var row = Row(index);
            var share = slopes[index] / row[0];
            variance += share * slopes[index];
            TensorPrimitives.MultiplyAdd(row[..^1], -share, slopes[index..], slopes[index..]);
        }

        return variance;
    }

    private static int Padded(int count) =>
        (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    private void AddToRow(int index, ReadOnlySpan<double> wholeRow, double scale)
    {
        var source = MemoryMarshal.Cast<double, Vector<double>>(wholeRow);
        var target = MemoryMarshal.Cast<double, Vector<double>>(
            _system.AsSpan(index * wholeRow.Length, wholeRow.Length)
        );
        for (var block = index / Vector<double>.Count; block < source.Length; block++)
            target[block] += source[block] * scale;
    }

    private void ForgetSlopes()
    {
        foreach (var unknown in _touched.AsSpan(0, _touchedCount))
            (_row[unknown], _isTouched[unknown]) = (0, false);
        _touchedCount = 0;
    }
}
