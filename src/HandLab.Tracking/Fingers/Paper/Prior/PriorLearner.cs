using HandLab.Kinematics.Hand;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Fingers.Paper.Prior;

/// <param name="VarianceKept">The share that the seven axes hold.</param>
/// <param name="StatesShown">How many of the basis states the postures include. The others are pieced together digit by digit.</param>
internal sealed record LearnedPrior(ArticulationPrior Prior, double VarianceKept, int StatesShown)
{
    public string Summary =>
        $"Seven dimensions keep {VarianceKept * 100:0.0}% of the variance. The postures show {StatesShown} of the {BasisState.All.Length} basis states"
        + (StatesShown < BasisState.All.Length ? "; the others were pieced together digit by digit." : ".");
}

/// <summary>Section 4.2: principal components, and the mean posture of each basis state.</summary>
internal static class PriorLearner
{
    // A digit counts as straight or curled within this share of either end of its own range, so a stiff one has both states too.
    private const double EndShare = 0.1,
        OutlierShare = 0.05;

    public static LearnedPrior Learn(IReadOnlyList<double[]> postures)
    {
        var mean = MeanOf(postures);
        var centred = Matrix<double>.Build.Dense(postures.Count, FreeAngles.Count, (row, angle) =>
            postures[row][angle] - mean[angle]
        );
        var eigen = (centred.TransposeThisAndMultiply(centred) / postures.Count).Evd(Symmetricity.Symmetric);
        double[] variances = [.. eigen.EigenValues.Select(value => Math.Max(0, value.Real))];
        int[] widest =
        [
            .. Enumerable
                .Range(0, FreeAngles.Count)
                .OrderByDescending(axis => variances[axis])
                .Take(ArticulationPrior.Dimensions),
        ];

        // An eigenvector's sign is arbitrary, and the file must not be.
        double[][] axes =
        [
            .. widest
                .Select(eigen.EigenVectors.Column)
                .Select(axis => (axis * Math.Sign(axis[axis.AbsoluteMaximumIndex()])).ToArray()),
        ];
        var space = new ArticulationPrior(mean, axes, [.. widest.Select(axis => Math.Sqrt(variances[axis]))], []);

        var ends = Digits.All.Select(digit => Ends(postures, digit)).ToArray();
        var bases = BasisState
            .All.Select(state =>
                MeanPosture(
                    postures,
                    [
                        .. Digits.All.Select(digit =>
                            state.Curls(digit) ? ends[(int)digit].Curled : ends[(int)digit].Straight
                        ),
                    ]
                )
            )
            .ToArray();
        return new(
            space with
            {
                Bases = [.. bases.Select(basis => space.ToConfiguration(basis.Posture))],
            },
            widest.Sum(axis => variances[axis]) / variances.Sum(),
            bases.Count(basis => basis.IsShown)
        );
    }

    private static (int[] Straight, int[] Curled) Ends(IReadOnlyList<double[]> postures, Digit digit)
    {
        double[] curls = [.. postures.Select(posture => FreeAngles.Curl(posture, digit))];
        var (low, high) = (curls.Quantile(OutlierShare), curls.Quantile(1 - OutlierShare));
        var (rows, margin) = (Enumerable.Range(0, curls.Length), EndShare * (high - low) + 1e-9);
        return (
            [.. rows.Where(row => curls[row] <= low + margin)],
            [.. rows.Where(row => curls[row] >= high - margin)]
        );
    }

    /// <param name="rowsByDigit">The postures in which each digit is as the state has it.</param>
    private static (double[] Posture, bool IsShown) MeanPosture(IReadOnlyList<double[]> postures, int[][] rowsByDigit)
    {
        double[] Mean(IEnumerable<int> rows) => MeanOf([.. rows.Select(row => postures[row])]);
        if (rowsByDigit.Aggregate((shared, rows) => [.. shared.Intersect(rows)]) is { Length: > 0 } whole)
            return (Mean(whole), true);
        var pieced = new double[FreeAngles.Count];
        foreach (var digit in Digits.All)
        {
            var own = FreeAngles.Flexion(digit, 0)..(FreeAngles.Flexion(digit, Digits.BonesEach - 1) + 1);
            Mean(rowsByDigit[(int)digit]).AsSpan(own).CopyTo(pieced.AsSpan(own));
        }

        return (pieced, false);
    }

    private static double[] MeanOf(IReadOnlyList<double[]> postures) =>
        [.. Enumerable.Range(0, FreeAngles.Count).Select(angle => postures.Average(posture => posture[angle]))];
}
