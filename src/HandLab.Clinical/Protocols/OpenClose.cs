using HandLab.Clinical.Guidance;
using HandLab.Clinical.Signals;
using HandLab.Messages;

namespace HandLab.Clinical.Protocols;

internal sealed class OpenClose() : RepeatedMovement("open_close", HandSignals.HandOpening, LeastSwing)
{
    private const double LeastSwing = 14;

    public override string Name => "open-close";

    public override string Title => "Opening and closing";

    public override string Purpose => "Count, rate, amplitude, variability, decay and halts";

    public override Message Setup => PromptCodes.OpenCloseSetup;

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new("Ready", PromptCodes.OpenWide, new Seen(1), Posture.Open),
        new(
            "Open and close",
            PromptCodes.OpenAndClose,
            new Repeat(HandSignals.HandOpening, LeastSwing, 10),
            Posture.Fist
        ),
    ];

    public override int Order => 70;

    protected override string Yardstick => "the palm's length";
}
