using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Messages;
using HandLab.Tracking;

namespace HandLab.Clinical.Protocols;

/// <summary>The starting position is the clinical zero, so the angles from the start need no conversion unless the therapist gives one.</summary>
internal sealed class WristRom : Protocol
{
    // Degrees: what most daily tasks need of extension, of flexion, and of the two deviations together (Ryu 1991).
    private const double Functional = 40;

    private const double FurthestStartingRoll = 30,
        PlainDeviation = 4;

    public override string Name => "wrist-rom";

    public override string Title => "Wrist range of motion";

    public override string Purpose => "Flexion, extension, deviation, pronation and supination";

    public override Message Setup => PromptCodes.WristSetup;

    public override Sensing ServedBy => Sensing.Camera | Sensing.WristImus | Sensing.Markers;

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new("Neutral", PromptCodes.WristNeutral, new Seen(1), Posture.Open),
        new("Flexion", PromptCodes.FlexWrist, Hold.Up("wrist_flexion").FromZero(), Posture.Open with { Flexion = 65 }),
        new(
            "Extension",
            PromptCodes.ExtendWrist,
            Hold.Down("wrist_flexion").FromZero(),
            Posture.Open with
            {
                Flexion = -60,
            }
        ),
        new(
            "Ulnar",
            PromptCodes.DeviateUlnar,
            Hold.Up("wrist_ulnar_deviation").FromZero() with
            {
                PlainMove = PlainDeviation,
            },
            Posture.Open with
            {
                Ulnar = 30,
            }
        ),
        new(
            "Radial",
            PromptCodes.DeviateRadial,
            Hold.Down("wrist_ulnar_deviation").FromZero() with
            {
                PlainMove = PlainDeviation,
            },
            Posture.Open with
            {
                Ulnar = -20,
            }
        ),
        new(
            "Pronation",
            PromptCodes.Pronate,
            Hold.Up("forearm_pronation").FromZero(),
            Posture.Open with
            {
                Pronation = 75,
            }
        ),
        new(
            "Supination",
            PromptCodes.Supinate,
            Hold.Down("forearm_pronation").FromZero(),
            Posture.Open with
            {
                Pronation = -75,
            }
        ),
    ];

    public override int Order => 10;

    public override Bearing Bearing => Bearing.ThumbUp;

    public override bool MayBePassive => true;

    public override IEnumerable<string> Shows =>
        [.. AngleKind.OfWrist.Select(angle => angle.Key), "speed", "angular_speed", .. Motion.Path];

    public override Message NothingFound => FailureCodes.WristNotMoved;

    public override Scorecard Score(Motion motion)
    {
        var isRolled = motion.Plan.Start is null && Math.Abs(motion.StartingRoll ?? 0) > FurthestStartingRoll;
        return new([
            .. AngleMeasures
                .Ranges(motion, AngleKind.OfWrist)
                .Select(finding =>
                    isRolled && finding.Kind.Joint == "forearm" ? finding with { IsZeroDoubtful = true } : finding
                ),
        ])
        {
            Caveats = isRolled ? [CautionCodes.ForearmStartedTurned(Math.Abs(motion.StartingRoll!.Value))] : [],
        };
    }

    public override string[] RestsOn(MeasureKind kind) => [kind.Measure.Replace("_deviation", "")];

    public override IEnumerable<Statement> Interpret(IReadOnlyList<Finding> findings, bool isPassive)
    {
        foreach (var angle in AngleKind.OfWrist)
        {
            if (
                Find(findings, angle.Joint, angle.Negative!) is not { } first
                || Find(findings, angle.Joint, angle.Positive) is not { } second
            )
            {
                continue;
            }

            var label = MeasureKind.Words($"{angle.Negative} / {angle.Positive}").Replace(" deviation /", " /");
            var arc =
                Math.Round(first.Value, MidpointRounding.AwayFromZero)
                + Math.Round(second.Value, MidpointRounding.AwayFromZero);
            var isShort = first.IsLowerBound || second.IsLowerBound;
            yield return first.IsZeroDoubtful
                ? new(label, $"{(isShort ? "≥ " : "")}{arc:0}° in all", "The starting pose is unsure.")
                : new(
                    label,
                    NeutralZero(-Reached(first), Reached(second)) + (isShort ? " or more" : ""),
                    angle.Positive switch
                    {
                        "flexion" =>
                            $"Most daily tasks need 40° each way (Ryu 1991): extension {Against(first.Value, first)}, flexion {Against(second.Value, second)}.",
                        "ulnar_deviation" =>
                            $"Most daily tasks need 40° in all (Ryu 1991): {arc:0}° {Against(arc, first, second)}.",
                        _ => null,
                    }
                );
        }
    }

    /// <summary>Three unsigned numbers. If neutral is not reached, the middle one is the shortfall, and the zero moves to the side that is missed.</summary>
    public static string NeutralZero(double least, double most)
    {
        var (low, high) = (
            (int)Math.Round(least, MidpointRounding.AwayFromZero),
            (int)Math.Round(most, MidpointRounding.AwayFromZero)
        );
        return low > 0 ? $"0-{low}-{high}"
            : high < 0 ? $"{-low}-{-high}-0"
            : $"{-low}-0-{high}";
    }

    /// <summary>A shortfall within the uncertainty is no evidence that neutral was missed.</summary>
    private static double Reached(Finding end) => end.Value < 0 && -end.Value <= end.Uncertainty ? 0 : end.Value;

    private static string Against(double value, params Finding[] parts) =>
        Math.Abs(value - Functional) <= parts.Sum(part => part.Uncertainty)
            ? "is too close to that, for its uncertainty, to tell"
        : value > Functional ? "is enough"
        : parts.Any(part => part.IsLowerBound) ? "was not seen to reach it"
        : $"is {Functional - Math.Round(value, MidpointRounding.AwayFromZero):0}° short";
}
