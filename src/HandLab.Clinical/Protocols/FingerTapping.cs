using HandLab.Clinical.Guidance;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;
using HandLab.Messages;

namespace HandLab.Clinical.Protocols;

internal sealed class FingerTapping() : RepeatedMovement("tapping", HandSignals.TapOpening, LeastSwing)
{
    private const double LeastSwing = 10;

    public override string Name => "finger-tapping";

    public override string Title => "Finger tapping";

    public override string Purpose => "Count, rate, amplitude, variability, decay and halts";

    public override Message Setup => PromptCodes.TappingSetup;

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new("Ready", PromptCodes.ReadyToTap, new Seen(1), Posture.Open),
        new(
            "Tap",
            PromptCodes.Tap,
            new Repeat(HandSignals.TapOpening, LeastSwing, 10),
            Posture.Open with
            {
                Pinches = Digit.Index,
            }
        ),
    ];

    public override int Order => 60;

    protected override string Yardstick => "the index finger's length";
}
