using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Messages;
using HandLab.Tracking;

namespace HandLab.Clinical.Protocols;

internal sealed class Free : Protocol
{
    public override string Name => AssessmentPlan.Free;

    public override string Title => "Free movement";

    public override string Purpose => "Ranges of whatever is tracked, without prompts";

    public override Message Setup => PromptCodes.FreeSetup;

    public override Sensing ServedBy => Sensing.Any;

    public override IReadOnlyList<Step> Steps => [];

    public override int Order => 80;

    public override Bearing Bearing => Bearing.PalmDown;

    public override bool MayBePassive => true;

    public override IEnumerable<string> Shows =>
        [.. AngleKind.All.Select(angle => angle.Key), "speed", "angular_speed", .. Motion.Path];

    public override Scorecard Score(Motion motion) =>
        new([.. AngleMeasures.Ranges(motion, AngleKind.All)])
        {
            Caveats = [.. HeldEnds.Caveats(motion, AngleKind.OfHand)],
        };
}
