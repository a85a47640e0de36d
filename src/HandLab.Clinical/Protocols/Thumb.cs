using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Tracking;

namespace HandLab.Clinical.Protocols;

internal sealed class Thumb : Protocol
{
    // A finger that bends alone also nears the thumb, but not to within this many millimetres.
    private const double PlainOpposition = 30;

    public override string Name => "thumb";

    public override string Title => "Thumb";

    public override string Purpose => "The thumb's joints, and opposition to each fingertip";

    public override Message Setup => PromptCodes.HoldAndTurnSetup;

    public override Sensing ServedBy => Sensing.BareHand;

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new(
            "Out",
            PromptCodes.ThumbOutAndTurn,
            Hold.Up("thumb_cmc_radial_abduction").OrStay(),
            Posture.Open with
            {
                Thumb = (-15, 20, -5, -10),
            }
        )
        {
            TurnsTo = HandSide.Thumb,
        },
        new(
            "Forward",
            PromptCodes.ThumbForward,
            Hold.Up("thumb_cmc_palmar_abduction"),
            Posture.Open with
            {
                Thumb = (5, -40, 0, 0),
            }
        ),
        new(
            "Bend",
            PromptCodes.ThumbBendAndTurn,
            Hold.Up("thumb_ip_flexion"),
            Posture.Open with
            {
                Thumb = (25, 5, 45, 65),
            }
        )
        {
            TurnsTo = HandSide.Thumb,
        },
        .. Digits.Fingers.Select(finger => new Step(
            MeasureKind.Words(finger.Name()),
            PromptCodes.TouchFingertip(finger.Name()),
            Hold.Down(HandSignals.ThumbTo(finger)) with
            {
                PlainBelow = PlainOpposition,
            },
            Posture.Open with
            {
                Pinches = finger,
            }
        )),
    ];

    public override int Order => 30;

    public override bool MayBePassive => true;

    public override IEnumerable<MeasureKind> Measures => Digits.Fingers.Select(Gap);

    public override IEnumerable<string> Shows =>
        [.. Digits.Fingers.Select(HandSignals.ThumbTo), .. AngleKind.Of(Digit.Thumb).Select(angle => angle.Key)];

    public override Scorecard Score(Motion motion) =>
        OfDigits(
            motion,
            AngleKind.Of(Digit.Thumb),
            [
                .. AngleMeasures.Ranges(motion, AngleKind.Of(Digit.Thumb)),
                .. Digits.Fingers.SelectMany(finger =>
                    motion[HandSignals.ThumbTo(finger)] is { } gap
                        ? Finding.Held(Gap(finger), gap, gap.Range().Minimum)
                        : []
                ),
            ]
        );

    public override string[] RestsOn(MeasureKind kind) =>
        kind.Measure switch
        {
            "radial_abduction" or "extension" => ["out"],
            "palmar_abduction" => ["forward"],
            _ =>
            [
                Digits
                    .Fingers.Where(finger => Gap(finger) == kind)
                    .Select(finger => finger.Name())
                    .FirstOrDefault("bend"),
            ],
        };

    public override IEnumerable<Statement> Interpret(IReadOnlyList<Finding> findings, bool isPassive)
    {
        var gaps = Digits
            .Fingers.Select(finger => (Finger: finger.Name(), Gap: Find(findings, "thumb", Gap(finger).Measure)))
            .Where(entry => entry.Gap is not null)
            .ToArray();
        var apart = gaps.Where(entry => entry.Gap!.Value > entry.Gap.Uncertainty)
            .ToLookup(entry => entry.Gap!.IsLowerBound);
        string?[] verdicts =
        [
            apart[false].Any()
                ? $"Short of the {string.Join(", ", apart[false].Select(entry => $"{entry.Finger} by {entry.Gap}"))}"
                : null,
            apart[true].Any()
                ? $"Not seen to reach the {string.Join(", ", apart[true].Select(entry => entry.Finger))}"
                : null,
        ];
        return gaps.Length == 0
            ? []
            :
            [
                new(
                    "Opposition",
                    string.Join(". ", verdicts.OfType<string>().DefaultIfEmpty("No gap beyond the uncertainty")),
                    "A camera cannot tell touching from nearly touching."
                ),
            ];
    }

    private static MeasureKind Gap(Digit finger) =>
        new("thumb", $"gap_to_{finger.Name()}", $"Thumb to {finger.Name()} fingertip", Units.Millimetres, Better.Lower)
        {
            Signal = HandSignals.ThumbTo(finger),
            IsHeadline = finger == Digit.Little,
        };
}
