namespace HandLab.Kinematics.LeastSquares;

/// <summary>
/// Sums residuals at one point into a cost and, unless only the cost is wanted, into normal equations.
/// </summary>
/// <param name="size">The number of unknowns; 0 for the cost alone.</param>
internal sealed class Linearization<TModel>(TModel model, int size)
{
    private readonly JacobianRow? _first = size == 0 ? null : new(size);
    private readonly JacobianRow? _second = size == 0 ? null : new(size);

    public TModel Model => model;

    public NormalEquations Equations { get; } = new(size);

    /// <summary>The negative log-likelihood of everything added.</summary>
    public double Cost { get; private set; }

    /// <summary>Is shown each residual, so that a test can check its derivatives.</summary>
    public Action<IResidual<TModel>>? Observer { get; set; }

    public void Clear()
    {
        Equations.Clear();
        Cost = 0;
    }

    public void Add<TResidual>(TResidual residual, double sd, Loss loss)
        where TResidual : struct, IResidual<TModel>
    {
        Observer?.Invoke(residual);
        var value = residual.Evaluate(model, _first);
        var squared = value * value / (sd * sd);
        Cost += loss.Cost(squared);
        Accumulate(_first, value, loss.Reweight(squared) / (sd * sd));
    }

    /// <summary>A block of two residuals under one loss, such as a point's x and y.</summary>
    public void Add<TResidual>(TResidual first, TResidual second, double sd, Loss loss)
        where TResidual : struct, IResidual<TModel>
    {
        Observer?.Invoke(first);
        Observer?.Invoke(second);
        var firstValue = first.Evaluate(model, _first);
        var secondValue = second.Evaluate(model, _second);
        var squared = (firstValue * firstValue + secondValue * secondValue) / (sd * sd);
        var weight = loss.Reweight(squared) / (sd * sd);
        Cost += loss.Cost(squared);
        Accumulate(_first, firstValue, weight);
        Accumulate(_second, secondValue, weight);
    }

    /// <summary>A cost that no small step changes, such as that of an observation without a match.</summary>
    public void AddConstant(double cost) => Cost += cost;

    private void Accumulate(JacobianRow? row, double residual, double weight)
    {
        if (row is null)
            return;
        Equations.Add(row, residual, weight);
        row.Clear();
    }
}
