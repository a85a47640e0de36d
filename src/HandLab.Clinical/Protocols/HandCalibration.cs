using HandLab.Clinical.Guidance;
using HandLab.Clinical.Signals;

namespace HandLab.Clinical.Protocols;

/// <summary>Shows the tracker the hand in unlike postures and views. What it measures of the anatomy is the result, so nothing is scored.</summary>
internal sealed class HandCalibration : Protocol
{
    public const string Id = "calibration";

    public override string Name => Id;

    public override string Title => "Hand profile";

    public override string Purpose => "Twenty seconds that measure the hand's own size and proportions";

    public override string Setup =>
        "Hold the hand up, 40 to 80 cm from the camera, with the stickers or the bare palm towards it. A depth camera measures its size too. Every movement is only as far as is comfortable.";

    public override Sensing ServedBy => Sensing.Camera;

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new("Flat", "Hold your hand flat and still, with the fingers apart", new Seen(3), Posture.Spread),
        new("Tilt", "Slowly tilt your hand forwards, then back", new Seen(4), Posture.Open with { Flexion = 35 }),
        new("Turn", "Slowly turn your hand one way, then the other", new Seen(4), Posture.Open with { Pronation = 35 }),
        new("Fist", "Slowly make a fist, and open it again", new Seen(5), Posture.Fist),
        new(
            "Knuckles",
            "Bend at the knuckles, with the fingers straight",
            new Seen(4),
            Posture.Open with
            {
                Fingers = (70, 0, 0),
            }
        ),
    ];

    public override int Order => 90;

    public override IEnumerable<string> Shows => [HandSignals.HandOpening, "wrist_flexion", "forearm_pronation"];

    public override string NothingFound =>
        "The hand was not seen well enough to measure it. Record again, with the whole hand in view.";

    public override Scorecard Score(Motion motion) => new([]);
}
