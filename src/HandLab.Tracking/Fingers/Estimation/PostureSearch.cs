using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Model;

namespace HandLab.Tracking.Fingers.Estimation;

/// <summary>A descent finds only the nearest minimum, so this gives it several starts and keeps the best.</summary>
internal sealed class PostureSearch(FrameFitter fitter)
{
    private static readonly double[] FromAfar = [4, 2, 1, 1];

    private double _lastCost = double.PositiveInfinity;

    /// <summary>
    /// The last <see cref="Next"/> took some of the hand from a fresh start, so its change was no movement.
    /// </summary>
    public bool HasLeapt { get; private set; }

    /// <summary>
    /// Goes on from the frame before. It also starts afresh if there is time, or if the fit has got much worse.
    /// </summary>
    public FrameFit Next(FrameProblem problem, bool mayRestart)
    {
        var tuning = fitter.Tuning;
        FrameFit? continued = problem.Continuity is { } previous
            ? fitter.Descend(problem, previous.State, FromAfar)
            : null;
        var worstUsualCost = _lastCost + tuning.RestartCostShare * Math.Abs(_lastCost) + tuning.LeapCost / 2;
        if (continued is not { } fit || mayRestart || fit.Cost > worstUsualCost || MissesAPinch(problem, fit))
        {
            // Continuity would hold the fit in a wrong minimum for ever, so a fresh start pays a fixed price instead.
            var alone = problem with { Continuity = null };
            var fresh = fitter.Descend(alone, fitter.Guess(problem.Observation), FromAfar);
            fit = continued is { } old ? Cross(alone, fresh with { Cost = fresh.Cost + tuning.LeapCost }, old) : fresh;
        }

        _lastCost = fit.Cost;
        HasLeapt = fit != continued;
        return fit;
    }

    /// <summary>Refits a frame from its own state and from its neighbour's.</summary>
    public FrameFit Improve(FrameProblem problem, HandState state)
    {
        var own = From(problem, state);
        return problem.Continuity is { } neighbour ? Cross(problem, own, From(problem, neighbour.State)) : own;
    }

    public FrameFit From(FrameProblem problem, HandState start) => fitter.Descend(problem, start, [2, 1, 1]);

    /// <summary>A finger that comes quickly towards the camera can be fitted as bent away from it, and stay so.</summary>
    private bool MissesAPinch(FrameProblem problem, FrameFit fit)
    {
        const double farApart = 2.5;
        var reach = fitter.Tuning.PinchReach;
        return Digits.Fingers.Any(finger =>
            problem.Observation.GapToThumb(finger) < reach && GapToThumb(fit.State, finger) > farApart * reach
        );
    }

    private double GapToThumb(HandState state, Digit finger)
    {
        var joints = fitter.Place(state).Centres;
        return (joints[finger.Tip()] - joints[Digit.Thumb.Tip()]).Length;
    }

    /// <summary>Tries each digit of the worse fit in the better one, where the two differ.</summary>
    private FrameFit Cross(FrameProblem problem, FrameFit first, FrameFit second)
    {
        var best = second.Cost < first.Cost ? second : first;
        var donor = (second.Cost < first.Cost ? first : second).State.Angles;
        foreach (var digit in Digits.All)
        {
            var difference = Articulation.Of(digit).Max(angle => Math.Abs(best.State.Angles[angle] - donor[angle]));
            if (difference <= fitter.Tuning.DifferentPosture)
                continue;
            var crossed = fitter.Descend(problem, best.State.With(digit, donor), [1, 1]);
            if (crossed.Cost < best.Cost)
                best = crossed;
        }

        return best;
    }
}
