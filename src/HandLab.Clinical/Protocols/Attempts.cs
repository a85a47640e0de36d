using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Messages;

namespace HandLab.Clinical.Protocols;

/// <summary>A recording cannot tell a stiff joint from a movement that was never asked for. Only the guide or the therapist can.</summary>
internal static class Attempts
{
    /// <summary>Drops what was not tested. What hardly moved, and is not known to have been tried, becomes a lower bound.</summary>
    public static Scorecard Sift(Scorecard card, Motion motion)
    {
        var (protocol, tried) = (motion.Plan.Definition, motion.Plan.Tried);
        string[] Scored(Func<string, bool> applies) =>
            [
                .. protocol.Movements.Where(movement =>
                    applies(movement) && card.Findings.Any(finding => protocol.RestsOn(finding.Kind).Contains(movement))
                ),
            ];
        bool Needs(Finding finding, string[] movements) => protocol.RestsOn(finding.Kind).Intersect(movements).Any();

        var untested = Scored(movement => !tried.GetValueOrDefault(movement, true));
        var unseen = Scored(movement =>
            !tried.ContainsKey(movement)
            && !protocol.Steps.Any(step =>
                step.Movement == movement && step.Goal is Hold hold && hold.IsPlainIn(motion)
            )
        );
        Message?[] caveats =
        [
            motion.Plan.StepsDone < protocol.RequiredStepCount
                ? CautionCodes.StepsUnfinished(motion.Plan.StepsDone.Value, protocol.RequiredStepCount)
                : null,
            untested is [] ? null : CautionCodes.NotTested(string.Join(", ", untested)),
            unseen is [] ? null : CautionCodes.NoClearAttempt(string.Join(", ", unseen)),
        ];
        return card with
        {
            Findings =
            [
                .. card
                    .Findings.Where(finding => !Needs(finding, untested))
                    .Select(finding => Needs(finding, unseen) ? finding with { IsLowerBound = true } : finding),
            ],
            Caveats = [.. caveats.OfType<Message>(), .. card.Caveats],
        };
    }
}
