using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Messages;
using HandLab.Recordings.Tables;

namespace HandLab.Tracking.Fingers;

/// <summary>A whole recording's finger movement.</summary>
internal sealed record HandTrack(
    IReadOnlyList<HandSample> Samples,
    Method Method,
    HandProfile? Profile,
    IReadOnlyList<Message> Notes
)
{
    /// <summary>Raise it whenever a change alters results, so that stored ones say which code made them.</summary>
    public int Version => Method.Variant == Variant.Paper ? 1 : 2;

    private const double Degrees = 1 / Radians.Degree,
        Millimetres = 1000;

    /// <summary>The columns of <see cref="HandAngles"/>, without their unit.</summary>
    public static readonly string[] AngleNames =
    [
        "thumb_palmar_abd",
        "thumb_mcp",
        "thumb_ip",
        "thumb_radial_abd",
        .. from finger in Digits.Fingers
        from joint in (string[])["mcp", "pip", "dip", "abd"]
        select $"{finger.Name()}_{joint}",
    ];

    private static readonly string[] WristNames = ["wrist_flexion", "wrist_ulnar", "pronation"];

    /// <summary>Empty for a live result, for photographs and for the paper's method.</summary>
    public IReadOnlyList<HeldPosture> Holds { get; init; } = [];

    public bool SawOtherSide { get; init; }

    /// <summary>The side that the hand has in the pictures, and so in its joints and poses.</summary>
    public Side Shown { get; init; }

    public bool WasCovered => Samples.Count(sample => sample.Status == HandStatus.Covered) > 1;

    public bool FoundHand => Samples.Any(sample => sample.Hand is not null);

    /// <summary>What a reader must know before trusting the result.</summary>
    public IEnumerable<Message> Caveats
    {
        get
        {
            if (!FoundHand)
                return [FailureCodes.NoHand];
            List<Message> caveats = [.. Notes];
            if (Array.FindAll([.. Samples], sample => sample.Status == HandStatus.Covered) is [var first, .., var last])
                caveats.Add(CautionCodes.HandWasCovered(first.Time - Samples[0].Time, last.Time - Samples[0].Time));
            var share = (double)Samples.Count(sample => sample.Hand is not null) / Samples.Count;
            if (share < 0.9)
                caveats.Add(CautionCodes.HandSeenInPart(Math.Floor(share * 100)));
            return caveats;
        }
    }

    /// <summary>The digits' angles, then the wrist's.</summary>
    public IEnumerable<AngleSeries> Angles() =>
        [
            .. AngleKind.OfHand.Select((kind, index) => Series(kind, hand => hand.Trusted(index))),
            .. AngleKind.OfWrist.Select((kind, index) => Series(kind, hand => hand.WristAngles[index])),
        ];

    public ResultTable ToTable()
    {
        (string Name, string Unit, Func<HandEstimate, Estimate?> Read)[] estimates =
        [
            .. Enumerable
                .Range(0, HandAngles.Count)
                .OrderBy(index => index < HandAngles.PerDigit || index % HandAngles.PerDigit == HandAngles.Sideways)
                .Select(index => Entry(AngleNames[index], "deg", hand => hand.Angles[index] * Degrees)),
            .. WristNames.Select((name, index) => Entry(name, "deg", hand => hand.WristAngles[index] * Degrees)),
            .. Digits.Fingers.Select(
                (finger, index) =>
                    Entry($"thumb_to_{finger.Name()}", "mm", hand => hand.TipDistances[index] * Millimetres)
            ),
        ];
        return new(
            [.. Samples.Select(sample => sample.Time)],
            [
                .. estimates.Select(entry => Column($"{entry.Name}_{entry.Unit}", 2, hand => entry.Read(hand)?.Value)),
                .. from joint in Enumerable.Range(0, Digits.JointCount)
                from axis in Enumerable.Range(0, 3)
                select Column($"j{joint}_{"xyz"[axis]}_mm", 2, hand => hand.Joints[joint][axis] * Millimetres),
                Column("hand_qw", 5, hand => hand.CameraFromHand.Rotation.W),
                .. Enumerable
                    .Range(0, 3)
                    .Select(axis =>
                        Column($"hand_q{"xyz"[axis]}", 5, hand => hand.CameraFromHand.Rotation.Vector[axis])
                    ),
                .. estimates.Select(entry => Column($"{entry.Name}_sd_{entry.Unit}", 2, hand => entry.Read(hand)?.Sd)),
                Column("position_sd_mm", 1, hand => hand.PositionSd * Millimetres),
                Column("rotation_sd_deg", 1, hand => hand.RotationSd * Degrees),
            ],
            [.. Samples.Select(sample => StatusText.Of(sample.Status))]
        );
    }

    private static (string, string, Func<HandEstimate, Estimate?>) Entry(
        string name,
        string unit,
        Func<HandEstimate, Estimate?> read
    ) => (name, unit, read);

    private AngleSeries Series(AngleKind kind, Func<HandEstimate, Estimate?> read) =>
        new(
            kind,
            Method,
            Version,
            [
                .. Samples
                    .Where(sample => sample.Status != HandStatus.BadTimestamp)
                    .Select(sample => (sample.Time, sample.Hand is { } hand ? read(hand) : null)),
            ],
            ZeroIsDoubtful: AngleKind.OfWrist.Contains(kind)
                && (
                    Samples.Any(sample => sample.Hand?.WristMovedAtStart == true)
                    || !Samples
                        .TakeWhile(sample => sample.Time <= Samples[0].Time + Wrist.WristTrack.LatestStartSeconds)
                        .Any(sample => sample.Hand is { } hand && read(hand) is not null)
                )
        );

    private ResultColumn Column(string name, int decimals, Func<HandEstimate, double?> value) =>
        new(
            name,
            [.. Samples.Select(sample => (sample.Hand is { } hand ? value(hand) : null) ?? double.NaN)],
            decimals
        );
}
