using HandLab.Clinical.Guidance;
using HandLab.Clinical.Signals;
using HandLab.Messages;

namespace HandLab.Clinical.Protocols;

/// <summary>Shows the tracker the hand in unlike postures and views. What it measures of the anatomy is the result, so nothing is scored.</summary>
internal sealed class HandCalibration : Protocol
{
    public const string Id = "calibration";

    public override string Name => Id;

    public override string Title => "Hand profile";

    public override string Purpose => "Twenty seconds that measure the hand's own size and proportions";

    public override Message Setup => PromptCodes.CalibrationSetup;

    public override Sensing ServedBy => Sensing.Camera;

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new("Flat", PromptCodes.HoldFlat, new Seen(3), Posture.Spread),
        new("Tilt", PromptCodes.TiltSlowly, new Seen(4), Posture.Open with { Flexion = 35 }),
        new("Turn", PromptCodes.TurnSlowly, new Seen(4), Posture.Open with { Pronation = 35 }),
        new("Fist", PromptCodes.FistSlowly, new Seen(5), Posture.Fist),
        new("Knuckles", PromptCodes.BendKnuckles, new Seen(4), Posture.Open with { Fingers = (70, 0, 0) }),
    ];

    public override int Order => 90;

    public override IEnumerable<string> Shows => [HandSignals.HandOpening, "wrist_flexion", "forearm_pronation"];

    public override Message NothingFound => FailureCodes.HandNotMeasured;

    public override Scorecard Score(Motion motion) => new([]);
}
