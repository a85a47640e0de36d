using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Messages;
using HandLab.Tracking;

namespace HandLab.Clinical.Protocols;

internal sealed class FingerRom : Protocol
{
    // Degrees of a normal finger: all three joints (ASSH).
    private const double NormalTotal = 260;

    // Three joints whose errors are taken to be independent.
    private static readonly Cited TotalError = new(
        Math.Sqrt(3) * AngleMeasures.MarkerError.Value,
        $"√3 times 12°, {AngleMeasures.MarkerError.Source}"
    );

    public override string Name => "finger-rom";

    public override string Title => "Finger range of motion";

    public override string Purpose =>
        "Each joint, extension deficits, total motion, Strickland grade and fingertip to palm";

    public override Message Setup => PromptCodes.HoldAndTurnSetup;

    public override Sensing ServedBy => Sensing.BareHand;

    // Routes and stored logs name a step by its place in this list, so new steps go at its end.
    public override IReadOnlyList<Step> Steps { get; } =
    [
        Straight,
        Fist,
        Straight with
        {
            Name = "Straight again",
            IsOptional = true,
        },
        Fist with
        {
            Name = "Fist again",
            IsOptional = true,
        },
        new("Hook fist", PromptCodes.HookAndTurn, Hold.Down(HandSignals.HandOpening), Posture.Hook)
        {
            TurnsTo = HandSide.Thumb,
            IsOptional = true,
        },
        .. Digits.Fingers.Select(finger => new Step(
            $"{MeasureKind.Words(finger.Name())} alone",
            PromptCodes.BendFingerAndTurn(finger.Name()),
            Hold.Up($"{finger.Name()}_pip_flexion"),
            Posture.Open with
            {
                Fingers = (55, 95, 55),
                Alone = finger,
            }
        )
        {
            TurnsTo = HandSides.BestFor(finger),
            IsOptional = true,
        }),
    ];

    private static Step Straight =>
        new("Straight", PromptCodes.StraightenAndTurn, Hold.Up(HandSignals.HandOpening).OrStay(), Posture.Open)
        {
            TurnsTo = HandSide.Thumb,
        };

    private static Step Fist =>
        new("Fist", PromptCodes.FistAndTurn, Hold.Down(HandSignals.HandOpening), Posture.Fist)
        {
            TurnsTo = HandSide.Thumb,
        };

    public override int Order => 20;

    public override bool MayBePassive => true;

    public override IEnumerable<MeasureKind> Measures =>
        Digits.Fingers.SelectMany(finger =>
            new[] { Total(finger), Deficit(finger), Strickland(finger), ToPalm(finger) }
        );

    public override IEnumerable<string> Shows =>
        [.. Digits.Fingers.SelectMany(Hinges).Select(angle => angle.Key), .. Digits.Fingers.Select(HandSignals.ToPalm)];

    public override Scorecard Score(Motion motion) =>
        OfDigits(
            motion,
            Digits.Fingers.SelectMany(Hinges),
            [.. Digits.Fingers.SelectMany(finger => OfFinger(motion, finger))]
        );

    public override string[] RestsOn(MeasureKind kind) =>
        kind.Measure switch
        {
            "extension" or "extension_deficit" => ["straight"],
            "flexion" or "tip_to_palm" => ["fist"],
            _ => ["straight", "fist"],
        };

    public override IEnumerable<Statement> Interpret(IReadOnlyList<Finding> findings, bool isPassive) =>
        from finger in Digits.Fingers
        let total = Find(findings, finger.Name(), "total_motion")
        where total is not null
        let share = Find(findings, finger.Name(), "strickland")
        select new Statement(
            $"{MeasureKind.GroupOf(finger)}, total {(isPassive ? "passive" : "active")} motion",
            total.ToString(),
            $"{total.Value / NormalTotal:0%} of 260° (ASSH)."
                + (share is null ? "" : $" Strickland: {share}, {Grades(share)}.")
                + (total.Uncertainty is { } bound ? $" The total may be off by {total.Kind.FormatBound(bound)}." : "")
        );

    /// <summary>The original scale. A percentage is rounded first, as the published bands leave no room between whole numbers.</summary>
    public static string Grade(double percent) =>
        Math.Round(percent, MidpointRounding.AwayFromZero) switch
        {
            >= 85 => "excellent",
            >= 70 => "good",
            >= 50 => "fair",
            _ => "poor",
        };

    private static string Grades(Finding share)
    {
        var (low, high) = (
            Grade(share.Value - share.Uncertainty.GetValueOrDefault()),
            Grade(share.Value + share.Uncertainty.GetValueOrDefault())
        );
        return !share.IsLowerBound
            ? Grade(share.Value) + (low == high ? "" : $" ({low} to {high} within its uncertainty)")
            : Grade(share.Value) switch
            {
                "poor" => "which gives no grade",
                "excellent" => "excellent",
                var least => $"{least} or better",
            };
    }

    private static AngleKind[] Hinges(Digit finger) => AngleKind.Of(finger)[..Digits.BonesEach];

    /// <summary>The joint was not observed while another of its finger's was clearly further towards that end than whenever it was.</summary>
    /// <param name="outwards">1 for the fist, -1 for straight.</param>
    private static bool MissedTheEnd(Signal joint, Signal[] finger, int outwards)
    {
        const double clearlyDegrees = 25;
        double? End(Signal other, bool whileSeen)
        {
            var (least, most) = (
                other with
                {
                    Points =
                    [
                        .. other.Points.Zip(joint.Points, (point, own) =>
                            own.Value is not null == whileSeen ? point : (point.Time, null)
                        ),
                    ],
                }
            ).Range();
            return outwards * (outwards > 0 ? most : least)?.Estimate.Value;
        }

        return finger.Any(other => End(other, whileSeen: false) - End(other, whileSeen: true) > clearlyDegrees);
    }

    /// <summary>A joint that was seen only in a fist would read as one that cannot straighten, and its finger as stiff.</summary>
    private IEnumerable<Finding> OfFinger(Motion motion, Digit finger)
    {
        var joints = Hinges(finger).Select(angle => motion[angle.Key]).OfType<Signal>().ToArray();
        var missed = (
            from joint in joints
            from end in new[] { (Movement: "straight", Outwards: -1), (Movement: "fist", Outwards: 1) }
            where joint.Holds.Count == 0 && MissedTheEnd(joint, joints, end.Outwards)
            select (joint.Name, end.Movement)
        ).ToArray();
        return AngleMeasures
            .Ranges(motion, Hinges(finger))
            .Concat(Totals(motion, finger))
            .Select(finding =>
                missed.Any(end =>
                    end.Name.StartsWith(finding.Kind.Joint, StringComparison.Ordinal)
                    && RestsOn(finding.Kind).Contains(end.Movement)
                )
                    ? finding with
                    {
                        IsLowerBound = true,
                    }
                    : finding
            );
    }

    private static IEnumerable<Finding> Totals(Motion motion, Digit finger)
    {
        if (
            Hinges(finger).Select(angle => motion[angle.Key]).OfType<Signal>().ToArray()
            is not [var source, _, _] joints
        )
        {
            return [];
        }

        var whole = SumRange(motion, finger, joints);
        var hinges = SumRange(motion, finger, joints[1..]);
        var strickland =
            !motion.Plan.IsPassive && Arc(hinges) is { } arc
                ? arc with
                {
                    Estimate = arc.Estimate * (100 / SummedEnds.NormalStricklandDegrees),
                }
                : default(RangeEnd?);
        var gap = whole.Fist is null ? null : motion[HandSignals.ToPalm(finger)];
        return
        [
            .. Finding.Held(Total(finger), source, Arc(whole)),
            .. Finding.Held(Deficit(finger), source, whole.Open),
            .. Finding.Held(Strickland(finger), source, strickland),
            .. gap is null ? [] : Finding.Held(ToPalm(finger), gap, gap.Range().Minimum),
        ];
    }

    /// <summary>
    /// The least and the most flexion of the last joints together. One that bends back makes up for no other.
    /// </summary>
    private static (RangeEnd? Open, RangeEnd? Fist) SumRange(Motion motion, Digit finger, Signal[] joints)
    {
        if (joints[0].Holds.Count == 0)
            return Signal.Sum(joints, angle => Math.Max(0, angle)).Range();
        RangeEnd? End(int outwards) =>
            HeldEnds.OfSum(motion, finger, Digits.BonesEach - joints.Length, outwards).ToEnd();
        return (End(-1), End(1));
    }

    /// <summary>The joints' flexion at one instant, less what they lack of straight at another.</summary>
    private static RangeEnd? Arc((RangeEnd? Open, RangeEnd? Fist) range)
    {
        if (range is not ({ } open, { } fist))
            return null;
        var arc = new Estimate(
            fist.Estimate.Value - open.Estimate.Value,
            double.Hypot(fist.Estimate.Sd, open.Estimate.Sd)
        );
        return new(arc, fist.Time, fist.MayBeFurther || open.MayBeFurther);
    }

    private static MeasureKind Total(Digit finger) =>
        Kind(finger, "total_motion", "total motion", Units.Degrees) with
        {
            IsHeadline = true,
            Norm = new(NormalTotal, "ASSH"),
            TrackedError = TotalError,
        };

    private static MeasureKind Deficit(Digit finger) =>
        Kind(finger, "extension_deficit", "extension deficit", Units.Degrees) with
        {
            Better = Better.Lower,
            TrackedError = TotalError,
        };

    private static MeasureKind Strickland(Digit finger) =>
        Kind(finger, "strickland", "Strickland score", Units.Percent);

    private static MeasureKind ToPalm(Digit finger) =>
        Kind(finger, "tip_to_palm", "tip to palm", Units.Millimetres) with
        {
            Better = Better.Lower,
            Signal = HandSignals.ToPalm(finger),
            Typed = (0, 150),
        };

    private static MeasureKind Kind(Digit finger, string measure, string title, string unit) =>
        new(finger.Name(), measure, $"{MeasureKind.Words(finger.Name())} {title}", unit)
        {
            Group = MeasureKind.GroupOf(finger),
            Signal = Hinges(finger)[1].Key,
        };
}
