using System.Numerics.Tensors;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>A Gauss-Newton system, built one sparse row at a time: give a residual's slopes, then the residual.</summary>
internal sealed class NormalEquations(int size)
{
    // The information matrix, with the right-hand side as a last column.
    private readonly double[] _system = new double[size * (size + 1)], _row = new double[size];
    private readonly int[] _touched = new int[size];
    private readonly bool[] _isTouched = new bool[size];
    private int _touchedCount;

    public int Size => size;

    /// <summary>The negative log-likelihood of everything added.</summary>
    public double Cost { get; set; }

    /// <summary>The upper triangle's part of a row, from the diagonal to the right-hand side.</summary>
    public Span<double> Row(int index) => _system.AsSpan(index * (size + 2), size + 1 - index);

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
        if (!_isTouched[unknown])
            (_isTouched[unknown], _touched[_touchedCount++], _row[unknown]) = (true, unknown, 0);
        _row[unknown] += slope;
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
            var first = touched[i];
            var weighted = weight * _row[first];
            for (var j = 0; j <= i; j++)
                _system[Math.Min(first, touched[j]) * (size + 1) + Math.Max(first, touched[j])] += weighted * _row[touched[j]];
            _system[first * (size + 1) + size] -= weighted * residual;
            _isTouched[first] = false;
        }

        _touchedCount = 0;
    }

    /// <summary>Gaussian elimination. The rows that remain are the system of the other unknowns, with these ones marginalised.</summary>
    public void Eliminate(int count)
    {
        for (var pivot = 0; pivot < count; pivot++)
        {
            var source = Row(pivot);
            for (var below = 1; below < size - pivot; below++)
            {
                if (source[below] != 0)
                    TensorPrimitives.MultiplyAdd(source[below..], -source[below] / source[0], Row(pivot + below), Row(pivot + below));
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
            step[index] = (row[^1] - (index == size - 1 ? 0 : TensorPrimitives.Dot(row[1..^1], step.AsSpan(index + 1)))) / row[0];
        }

        return step;
    }

    /// <summary>Once the unknowns are eliminated: the variance of whatever has the slopes just given.</summary>
    public double Variance()
    {
        Span<double> slopes = stackalloc double[size];
        foreach (var unknown in _touched.AsSpan(0, _touchedCount))
            (slopes[unknown], _isTouched[unknown]) = (_row[unknown], false);
        _touchedCount = 0;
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
}
