using HandLab.Clinical.Guidance;
using HandLab.Clinical.Signals;

namespace HandLab.Clinical.Protocols;

internal sealed class OpenClose() : RepeatedMovement("open_close", HandSignals.HandOpening, LeastSwing)
{
    private const double LeastSwing = 14;

    public override string Name => "open-close";

    public override string Title => "Opening and closing";

    public override string Purpose => "Count, rate, amplitude, variability, decay and halts";

    public override string Setup =>
        "Hand up and bare, turned half-way between showing the camera its palm and its thumb's side. Use good light: a dim room slows the camera.";

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new("Ready", "Hold your hand wide open", new Seen(1), Posture.Open),
        new(
            "Open and close",
            "Close and open your hand, as fast and as fully as you can",
            new Repeat(HandSignals.HandOpening, LeastSwing, 10),
            Posture.Fist
        ),
    ];

    public override int Order => 70;

    protected override string Yardstick => "the palm's length";
}
