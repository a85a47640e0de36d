using System.Numerics;
using System.Runtime.InteropServices;

namespace HandLab.Kinematics.LeastSquares;

/// <summary>The Gauss-Newton system JᵀWJ step = -JᵀWr, which is solved in place.</summary>
internal sealed class NormalEquations
{
    // The upper triangle of the information matrix, with the right-hand side as a last column.
    // Rows are padded to whole vectors, and what spills below the diagonal is never read.
    private readonly double[] _cells;
    private readonly int _stride;

    public NormalEquations(int size)
    {
        var lanes = Vector<double>.Count;
        Size = size;
        _stride = (size + lanes) / lanes * lanes;
        _cells = new double[size * _stride];
    }

    public int Size { get; }

    /// <summary>An entry of the information matrix.</summary>
    public ref double this[int row, int column] => ref _cells[Math.Min(row, column) * _stride + Math.Max(row, column)];

    /// <summary>An entry of -JᵀWr, which is the cost's gradient negated.</summary>
    public ref double RightHandSide(int row) => ref _cells[row * _stride + Size];

    public void Clear() => Array.Clear(_cells);

    public void Add(JacobianRow row, double residual, double weight)
    {
        var columns = row.Columns;
        Span<double> derivatives = stackalloc double[columns.Length];
        for (var index = 0; index < columns.Length; index++)
            derivatives[index] = row[columns[index]];
        for (var first = 0; first < columns.Length; first++)
        {
            var weighted = weight * derivatives[first];
            var target = Row(columns[first]);
            for (var second = first; second < columns.Length; second++)
                target[columns[second]] += weighted * derivatives[second];
            target[Size] -= weighted * residual;
        }
    }

    /// <summary>Adds a residual that is one unknown less a constant.</summary>
    public void AddPrior(int unknown, double residual, double sd)
    {
        this[unknown, unknown] += 1 / (sd * sd);
        RightHandSide(unknown) -= residual / (sd * sd);
    }

    /// <summary>Adds another system of the same unknowns.</summary>
    public void Add(NormalEquations other, double weight) => AddScaled(_cells, other._cells, weight, 0);

    /// <summary>Restates the system about a point that lies a step from the one at which it was made.</summary>
    public void Recentre(ReadOnlySpan<double> step)
    {
        Span<double> change = stackalloc double[Size];
        for (var index = 0; index < Size; index++)
        {
            var row = Row(index);
            var sum = row[index] * step[index];
            for (var column = index + 1; column < Size; column++)
            {
                sum += row[column] * step[column];
                change[column] += row[column] * step[index];
            }

            row[Size] -= change[index] + sum;
        }
    }

    /// <summary>Adds what remains of another system once its first unknowns have been eliminated.</summary>
    /// <param name="columns">Where each of its remaining unknowns is in this system; -1 holds it fixed.</param>
    public void AddReduced(NormalEquations other, ReadOnlySpan<int> columns, double weight = 1)
    {
        var eliminated = other.Size - columns.Length;
        for (var row = 0; row < columns.Length; row++)
        {
            var source = other.Row(eliminated + row)[eliminated..];
            if (columns[row] < 0 || source[row] == 0)
                continue;
            for (var column = row; column < columns.Length; column++)
            {
                if (columns[column] >= 0)
                    this[columns[row], columns[column]] += weight * source[column];
            }

            RightHandSide(columns[row]) += weight * source[columns.Length];
        }
    }

    /// <summary>Gaussian elimination of the first unknowns. The rows that remain are their Schur complement.</summary>
    public void Eliminate(int count)
    {
        for (var pivot = 0; pivot < count; pivot++)
        {
            var source = Row(pivot);
            for (var below = pivot + 1; below < Size; below++)
            {
                if (source[below] != 0)
                    AddScaled(Row(below), source, -source[below] / source[pivot], below);
            }
        }
    }

    /// <summary>Completes a step whose last unknowns are given, once the first ones have been eliminated.</summary>
    public void BackSubstitute(int eliminated, Span<double> step)
    {
        for (var index = eliminated - 1; index >= 0; index--)
        {
            var row = Row(index);
            var rest = row[Size];
            for (var column = index + 1; column < Size; column++)
                rest -= row[column] * step[column];
            step[index] = rest / row[index];
        }
    }

    /// <summary>The step that minimises the linearised cost. It leaves every unknown eliminated.</summary>
    public double[] Solve()
    {
        var step = new double[Size];
        Eliminate(Size);
        BackSubstitute(Size, step);
        return step;
    }

    /// <summary>Once every unknown is eliminated: the variance of a quantity with these derivatives.</summary>
    public double Variance(JacobianRow derivatives)
    {
        Span<double> rest = stackalloc double[_stride];
        foreach (var column in derivatives.Columns)
            rest[column] = derivatives[column];
        return Variance(rest);
    }

    /// <summary>Once every unknown is eliminated: the variance of one of them.</summary>
    public double Variance(int unknown)
    {
        Span<double> rest = stackalloc double[_stride];
        rest[unknown] = 1;
        return Variance(rest);
    }

    /// <summary>Adds from the vector that holds the first column onwards.</summary>
    private static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double scale, int firstColumn)
    {
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (var block = firstColumn / Vector<double>.Count; block < sources.Length; block++)
            targets[block] += sources[block] * scale;
    }

    /// <summary>With the information matrix factored as Uᵀ D⁻¹ U, this is a forward substitution.</summary>
    private double Variance(Span<double> rest)
    {
        var variance = 0.0;
        for (var index = 0; index < Size; index++)
        {
            if (rest[index] == 0)
                continue;
            var row = Row(index);
            var multiplier = rest[index] / row[index];
            variance += multiplier * rest[index];
            AddScaled(rest, row, -multiplier, index);
        }

        return variance;
    }

    private Span<double> Row(int index) => _cells.AsSpan(index * _stride, _stride);
}
