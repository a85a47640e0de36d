using HandLab.Kinematics.LeastSquares;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tests.Kinematics;

/// <summary>The least-squares core against MathNet's dense decompositions.</summary>
public class LeastSquaresTests
{
    private const int Size = 13;

    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheStepAndItsVariancesAreThoseOfDenseLeastSquares(int seed)
    {
        var (jacobian, residuals, equations) = RandomProblem(seed);
        AssertClose(jacobian.QR().Solve(-residuals), equations.Solve());

        var covariance = jacobian.TransposeThisAndMultiply(jacobian).Inverse() * 4;
        var difference = new JacobianRow(Size);
        difference.Add(7, -1);
        difference.Add(3, 1);
        Assert.Equal(covariance[3, 3] + covariance[7, 7] - 2 * covariance[3, 7], equations.Variance(difference), 1e-9);
        Assert.Equal(covariance[12, 12], equations.Variance(12), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void SolvingThroughASchurComplementInAnyOrderGivesTheSameStep(int seed)
    {
        const int eliminated = 5;
        var (jacobian, residuals, equations) = RandomProblem(seed);
        int[] columns = [.. Enumerable.Range(0, Size - eliminated)];
        new Random(seed).Shuffle(columns);
        var reduced = new NormalEquations(columns.Length);
        equations.Eliminate(eliminated);
        reduced.AddReduced(equations, columns);

        var shared = reduced.Solve();
        double[] step = [.. new double[eliminated], .. columns.Select(column => shared[column])];
        equations.BackSubstitute(eliminated, step);
        AssertClose(jacobian.QR().Solve(-residuals), step);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARecentredSystemHasTheSameMinimum(int seed)
    {
        var (jacobian, residuals, equations) = RandomProblem(seed);
        var moved = Vector<double>.Build.Dense(Size, index => Math.Sin(index));
        equations.Recentre(moved.ToArray());
        AssertClose(jacobian.QR().Solve(-residuals) - moved, equations.Solve());
    }

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(2)]
    [InlineData(0.3)]
    public void ALossIsReweightedByTwiceItsDerivative(double scale)
    {
        var loss = new Loss(scale, Weight: 0.7);
        Assert.All([0.01, 1, 30], squared =>
            Assert.Equal((loss.Cost(squared + 1e-6) - loss.Cost(squared - 1e-6)) / 1e-6, loss.Reweight(squared), 1e-6)
        );
    }

    [Fact]
    public void ARobustLossPassesOverAnOutlierThatDragsTheMean()
    {
        double[] observed = [0.9, 1, 1.1, 1, 51];
        double Centre(Loss loss)
        {
            double[] centre = [0];
            var problem = new Linearization<double[]>(centre, 1);
            for (var step = 0; step < 20; step++)
            {
                problem.Clear();
                Array.ForEach(observed, value => problem.Add(new Offset(value), sd: 0.2, loss));
                centre[0] += problem.Equations.Solve()[0];
            }

            return centre[0];
        }

        Assert.Equal(11, Centre(Loss.Squared()), 1e-9);
        Assert.Equal(1, Centre(Loss.Cauchy(2)), 0.01);
    }

    private static void AssertClose(Vector<double> expected, double[] actual) =>
        Assert.InRange((expected - Vector<double>.Build.Dense(actual)).InfinityNorm(), 0, 1e-9);

    private static (Matrix<double> Jacobian, Vector<double> Residuals, NormalEquations Equations) RandomProblem(
        int seed
    )
    {
        var random = new Random(seed);
        var jacobian = Matrix<double>.Build.Dense(60, Size, (_, _) =>
            random.Next(3) == 0 ? random.NextDouble() - 0.5 : 0
        );
        var residuals = Vector<double>.Build.Dense(60, _ => random.NextDouble());
        var equations = new NormalEquations(Size);
        var row = new JacobianRow(Size);
        for (var index = 0; index < residuals.Count; index++)
        {
            foreach (var (column, derivative) in jacobian.Row(index).EnumerateIndexed(Zeros.AllowSkip).Reverse())
                row.Add(column, derivative);
            equations.Add(row, residuals[index], weight: 0.25);
            row.Clear();
        }

        return (jacobian, residuals, equations);
    }

    private readonly record struct Offset(double Observed) : IResidual<double[]>
    {
        public double Evaluate(double[] model, JacobianRow? jacobian)
        {
            jacobian?.Add(0, 1);
            return model[0] - Observed;
        }
    }
}
