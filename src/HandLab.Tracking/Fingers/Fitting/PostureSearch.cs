using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>A descent finds only the nearest minimum, so this gives it several starts and keeps the best.</summary>
internal sealed class PostureSearch(HandFitter fitter)
{
    private const double LeapCost = 20;

    private static readonly double[] FromAfar = [4, 2, 1, 1];

    private double _lastCost = double.PositiveInfinity;

    /// <summary>The last <see cref="Next"/> took some of the hand from a fresh start, so its change from the frame before was no movement.</summary>
    public bool HasLeapt { get; private set; }

    /// <summary>Goes on from the frame before. It also starts afresh from the network if there is time, or if the fit has got much worse.</summary>
    public HandFit Next(FitProblem problem, bool mayRestart)
    {
        var fit = problem.Continuity is { } previous
            ? fitter.Descend(problem, previous.State, FromAfar)
            : default(HandFit?);
        var continued = fit;
        if (fit is null || mayRestart || fit.Value.Cost > _lastCost + 0.3 * Math.Abs(_lastCost) + 10)
        {
            // Continuity would hold the fit in a wrong minimum for ever, so a fresh start pays a fixed price for its leap instead.
            var alone = problem with { Continuity = null };
            var fresh = fitter.Descend(alone, fitter.Guess(problem.Evidence), FromAfar);
            fit = fit is { } old ? Cross(alone, fresh with { Cost = fresh.Cost + LeapCost }, old) : fresh;
        }

        (_lastCost, HasLeapt) = (fit.Value.Cost, fit != continued);
        return fit.Value;
    }

    /// <summary>Refits a frame from its own state and from its neighbour's.</summary>
    public HandFit Improve(FitProblem problem, HandState state)
    {
        var own = From(problem, state);
        return problem.Continuity is { } neighbour ? Cross(problem, own, From(problem, neighbour.State)) : own;
    }

    public HandFit From(FitProblem problem, HandState start) => fitter.Descend(problem, start, [2, 1, 1]);

    private static HandFit Better(HandFit fit, HandFit other) => other.Cost < fit.Cost ? other : fit;

    /// <summary>Tries each digit of the worse fit in the better one, where the two differ.</summary>
    private HandFit Cross(FitProblem problem, HandFit a, HandFit b)
    {
        const double differentRadians = 0.25;
        var (best, donor) = b.Cost < a.Cost ? (b, a.State) : (a, b.State);
        foreach (var digit in Digits.All)
        {
            if (
                Enumerable
                    .Range(Articulation.PerDigit * (int)digit, Articulation.PerDigit)
                    .Max(angle => Math.Abs(best.State.Angles[angle] - donor.Angles[angle])) > differentRadians
            )
            {
                best = Better(best, fitter.Descend(problem, best.State.With(digit, donor), [1, 1]));
            }
        }

        return best;
    }
}
