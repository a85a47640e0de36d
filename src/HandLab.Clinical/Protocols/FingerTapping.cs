using HandLab.Clinical.Guidance;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;

namespace HandLab.Clinical.Protocols;

internal sealed class FingerTapping() : RepeatedMovement("tapping", HandSignals.TapOpening, LeastSwing)
{
    private const double LeastSwing = 10;

    public override string Name => "finger-tapping";

    public override string Title => "Finger tapping";

    public override string Purpose => "Count, rate, amplitude, variability, decay and halts";

    public override string Setup =>
        "Hand up and bare, turned so that the camera sees the gap between the thumb and the index finger open and close. Use good light: a dim room slows the camera.";

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new("Ready", "Hold your thumb and index finger wide apart", new Seen(1), Posture.Open),
        new(
            "Tap",
            "Tap them together, as fast and as wide as you can",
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
