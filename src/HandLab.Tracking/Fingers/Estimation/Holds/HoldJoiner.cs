using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>
/// Joins the parts of one hold. Fits of single frames change as the hand turns, most of all for an injured finger, so
/// only the pictures can tell whether the posture changed: it did not if one posture explains both parts.
/// </summary>
/// <param name="detailOf">Gives a frame's detailed observation.</param>
internal sealed class HoldJoiner(
    FingerTuning tuning,
    PostureFitter fitter,
    Func<TrackedFrame, HandObservation> detailOf
)
{
    private const int ViewsOfEach = 4;

    private static readonly double[] Tolerances = [3, 2, 1.5, 1, 1];

    /// <param name="parts">In the order of time.</param>
    /// <param name="frames">All of them, so that those between two parts join the hold too.</param>
    public List<Stillness> Join(IEnumerable<Stillness> parts, IReadOnlyList<TrackedFrame> frames)
    {
        List<Stillness> holds = [];
        foreach (var part in parts)
        {
            if (holds is not [.., var last] || !AreOneHold(last, part, frames))
            {
                holds.Add(part);
                continue;
            }

            var between = frames.Where(frame => frame.Time > last.Until && frame.Time < part.From);
            holds[^1] = last with { Frames = [.. last.Frames, .. part.Frames, .. between], IsCutOff = false };
        }

        return holds;
    }

    private bool AreOneHold(Stillness earlier, Stillness later, IReadOnlyList<TrackedFrame> frames)
    {
        var from = earlier.Until - tuning.ShortestHoldSeconds;
        var until = later.From + tuning.ShortestHoldSeconds;
        var before = frames.First(frame => frame.Time >= from).State;
        var after = frames.Last(frame => frame.Time <= until).State;
        var turn = before.TurnTo(after);

        // Fits from one side differ because the hand moved. The less it turned, the less else can explain a difference.
        var mostCost = earlier.Digits is [Digit.Thumb] ? tuning.ThumbJoinCost : tuning.JoinCost;
        var allowed = mostCost * Math.Min(1, turn / tuning.LeastSweep);
        return later.From - earlier.Until < 2 * tuning.LongestStumbleSeconds
            && turn > tuning.ViewSpacing
            && !MovedWidely(earlier, later)
            && Disagreement(earlier, later) <= allowed;
    }

    /// <summary>No change of view makes all the digits of two lasting holds look this different.</summary>
    private bool MovedWidely(Stillness earlier, Stillness later)
    {
        if (Math.Min(earlier.Until - earlier.From, later.Until - later.From) < 2 * tuning.ShortestHoldSeconds)
            return false;
        var before = Stillness.MedianAngles(earlier.Frames);
        var after = Stillness.MedianAngles(later.Frames);
        double Change(Digit digit) =>
            Enumerable
                .Range(0, Digits.BonesEach)
                .Select(level => Articulation.Flexion(digit, level))
                .Sum(angle => after[angle] - before[angle]);
        return earlier.Digits.All(digit => Math.Abs(Change(digit)) > tuning.WidestJoin);
    }

    /// <summary>
    /// How much worse each part's views are explained by one posture than by their own, in the worse part.
    /// </summary>
    private double Disagreement(Stillness earlier, Stillness later)
    {
        var (first, firstFit) = FitAlone(earlier);
        var (second, secondFit) = FitAlone(later);
        double Loss(double[] start)
        {
            var costs = fitter.Fit(earlier.Digits, [.. first, .. second], start, Tolerances).Costs;
            var inFirst = (costs[..first.Length].Sum() - firstFit.Cost) / first.Length;
            var inSecond = (costs[first.Length..].Sum() - secondFit.Cost) / second.Length;
            return Math.Max(inFirst, inSecond);
        }

        return Math.Min(Loss(firstFit.Angles), Loss(secondFit.Angles));
    }

    private (HoldView[] Views, PostureFit Fit) FitAlone(Stillness part)
    {
        var sides = part.Sides(2 * tuning.ViewSpacing, _ => false);
        var views = PostureFitter.Spread(
            [.. sides.Select(frame => new HoldView(detailOf(frame), frame.State) { Sides = 2 * ViewsOfEach })],
            ViewsOfEach
        );
        return (views, fitter.Fit(part.Digits, views, Stillness.MedianAngles(sides), Tolerances));
    }
}
