using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.LeastSquares;

/// <summary>The derivatives of one residual, most of which are zero. One row is filled again and again.</summary>
internal sealed class JacobianRow(int size)
{
    private readonly double[] _values = new double[size];
    private readonly int[] _columns = new int[size];
    private readonly bool[] _isUsed = new bool[size];
    private int _count;

    /// <summary>The number of unknowns. Those beyond it are held fixed.</summary>
    public int Size => size;

    /// <summary>The unknowns that have a derivative, in rising order.</summary>
    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, _count);

    public double this[int column] => _values[column];

    public void Add(int column, double derivative)
    {
        if (column >= size)
            return;
        _values[column] += derivative;
        if (_isUsed[column])
            return;

        // An insertion sort, since columns mostly come in order.
        var at = _count++;
        for (; at > 0 && _columns[at - 1] > column; at--)
            _columns[at] = _columns[at - 1];
        _columns[at] = column;
        _isUsed[column] = true;
    }

    /// <summary>For three unknowns in a row.</summary>
    public void Add(int firstColumn, Vec3 derivatives)
    {
        Add(firstColumn, derivatives.X);
        Add(firstColumn + 1, derivatives.Y);
        Add(firstColumn + 2, derivatives.Z);
    }

    public void Clear()
    {
        foreach (var column in Columns)
        {
            _values[column] = 0;
            _isUsed[column] = false;
        }

        _count = 0;
    }
}
