using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Model;
using MathNet.Numerics.Statistics;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>
/// Looks for a better minimum than a descent finds. The network draws an injured finger like its neighbours, so the
/// search tries other postures, and lets the outline and the contours of all the views decide.
/// </summary>
internal sealed class HoldSearch(FingerTuning tuning, PostureFitter fitter, Hold hold)
{
    // Degrees: changes at a digit's base, and then angles of its two hinges, whatever the fit has found.
    private static readonly double[][] FingerGrid =
    [
        [-25, 0, 20],
        [-15, 10, 35, 60, 80, 100],
        [-10, 15, 40, 65],
    ];
    private static readonly double[][] ThumbGrid =
    [
        [-15, 0, 15],
        [-15, 10, 35, 60],
        [-20, 5, 30, 55, 80],
    ];

    private readonly HoldView[] _few = PostureFitter.Spread(hold.Views, tuning.SearchViews);
    private readonly HoldView[] _many = PostureFitter.Spread(hold.Views, 3 * tuning.SearchViews);

    /// <returns>Whether the hold moved to another minimum.</returns>
    public bool Improve()
    {
        var present = Settle(hold.Angles);

        var best = Climb(present);

        // If the wrong finger has taken an injured one's place, no move of one finger gains.
        var alike = Alike(best.Angles);
        if (hold.Digits.Any(digit => Difference(alike, best.Angles, digit) > tuning.DifferentPosture))
        {
            var other = Climb(new(alike, [], [fitter.Cost(hold.Digits, _many, alike, 1)]));
            best = other.Cost < best.Cost ? other : best;
        }

        if (!Differs(best.Angles, present.Angles))
            return false;
        hold.Angles = best.Angles;
        hold.Views.ForEach(view => view.ResetDrift());
        return true;
    }

    private static double Difference(double[] first, double[] second, Digit digit) =>
        Articulation.Of(digit).Max(angle => Math.Abs(first[angle] - second[angle]));

    /// <summary>Every finger in the median posture of the four, and none spread.</summary>
    private static double[] Alike(double[] angles)
    {
        double[] alike = [.. angles];
        foreach (var level in Enumerable.Range(0, Digits.BonesEach))
        {
            var median = Digits.Fingers.Select(finger => angles[Articulation.Flexion(finger, level)]).Median();
            Array.ForEach(Digits.Fingers, finger => alike[Articulation.Flexion(finger, level)] = median);
        }

        return alike;
    }

    private static double[] Copied(double[] angles, Digit from, Digit to)
    {
        double[] copied = [.. angles];
        for (var level = 0; level < Digits.BonesEach; level++)
            copied[Articulation.Flexion(to, level)] = angles[Articulation.Flexion(from, level)];
        return copied;
    }

    /// <summary>The same posture, with one digit in each of a wide range of others.</summary>
    public static IEnumerable<double[]> Grid(double[] angles, Digit digit)
    {
        var grid = digit == Digit.Thumb ? ThumbGrid : FingerGrid;
        foreach (
            var (baseChange, middle, tip) in from a in grid[0]
            from b in grid[1]
            from c in grid[2]
            select (a, b, c)
        )
        {
            double[] candidate = [.. angles];
            candidate[Articulation.Flexion(digit, 0)] += baseChange * Degree;
            candidate[Articulation.Flexion(digit, 1)] = middle * Degree;
            candidate[Articulation.Flexion(digit, 2)] = tip * Degree;
            yield return candidate;
        }
    }

    private bool Differs(double[] first, double[] second) =>
        hold.Digits.Any(digit => Difference(first, second, digit) > tuning.DifferentPosture / 2);

    private PostureFit Settle(double[] angles) => fitter.Fit(hold.Digits, _many, angles, [1.5, 1, 1]);

    /// <summary>
    /// Tries each digit in other postures, takes the greatest gain, and then any others that still gain.
    /// </summary>
    private PostureFit Climb(PostureFit start)
    {
        var moves = hold
            .Digits.SelectMany(digit =>
                Promising(start.Angles, digit).Select(angles => (Digit: digit, Fit: Settle(angles)))
            )
            .OrderBy(move => move.Fit.Cost)
            .ToArray();

        if (moves is not [var first, ..] || first.Fit.Cost >= start.Cost)
            return start;

        var best = first.Fit;
        foreach (
            var (digit, fit) in moves.DistinctBy(move => move.Digit).Skip(1).Where(move => move.Fit.Cost < start.Cost)
        )
        {
            if (Difference(fit.Angles, best.Angles, digit) < tuning.DifferentPosture / 2)
                continue;
            var combined = Settle(new HandState(default, best.Angles).With(digit, fit.Angles).Angles);
            best = combined.Cost < best.Cost ? combined : best;
        }

        return best;
    }

    /// <summary>The minima nearest to the few grid points of least cost.</summary>
    private List<double[]> Promising(double[] angles, Digit digit)
    {
        List<double[]> starts = [];
        foreach (
            var candidate in Grid(angles, digit)
                .OrderBy(point => fitter.Cost(hold.Digits, _few, point, tuning.SearchTolerance))
        )
        {
            if (starts.Append(angles).All(other => Difference(candidate, other, digit) > tuning.DifferentPosture))
                starts.Add(candidate);
            if (starts.Count == tuning.SearchStarts)
                break;
        }

        // A finger is also tried in each of its neighbours' postures.
        starts.AddRange(
            hold.Digits.Where(other => Math.Abs(other - digit) == 1).Select(other => Copied(angles, other, digit))
        );
        List<double[]> minima = [];
        foreach (var start in starts)
        {
            var minimum = fitter
                .Fit([digit], [.. _few.Select(view => view.With(hold.Digits, angles))], start, [3, 2, 2, 1.5])
                .Angles;
            if (minima.Append(angles).All(other => Difference(minimum, other, digit) > tuning.DifferentPosture / 2))
                minima.Add(minimum);
        }

        return minima;
    }
}
