using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Tracking;

namespace HandLab.Clinical.Measures;

/// <summary>How far each angle goes in each of its directions.</summary>
internal static class AngleMeasures
{
    public static readonly Cited MarkerError = new(
        12,
        "the largest day-to-day error of marker-based capture at most hand joints, in 20 healthy adults (Reissner 2019)"
    );

    public static readonly Cited GoniometerError = new(
        30,
        "the largest day-to-day error of a goniometer on the hand, in 20 healthy adults (Reissner 2019)"
    );

    private static readonly Cited WristGoniometerError = new(
        18,
        "the larger of two studies' errors of a goniometer at the wrist (as cited by Wirth 2019)"
    );

    // The study's markers did worse at these joints, by an amount that its abstract does not give.
    private static readonly string[] HardJoints = ["thumb_mcp", "thumb_ip", "little_mcp"];

    public static IReadOnlyList<MeasureKind> All { get; } =
    [
        .. from angle in AngleKind.All
        from direction in new[] { angle.Positive, angle.Negative }.OfType<string>()
        select Describe(angle, direction),
    ];

    /// <summary>The other end of the same range; null for a measure that is not one of two ends.</summary>
    public static MeasureKind? Opposite(MeasureKind end) =>
        All.Contains(end) ? All.FirstOrDefault(other => other.Signal == end.Signal && other != end) : null;

    /// <summary>Both ends of each of these angles that was tracked.</summary>
    public static IEnumerable<Finding> Ranges(Motion motion, IEnumerable<AngleKind> angles) =>
        from angle in angles
        let signal = motion[angle.Key]
        where signal is not null
        let range = Range(motion, angle, signal)
        from finding in Finding
            .Held(MeasureKind.Of(angle, angle.Positive), signal, range.Maximum)
            .Concat(
                angle.Negative is null
                    ? []
                    : Finding.Held(MeasureKind.Of(angle, angle.Negative), signal, range.Minimum, sign: -1)
            )
        select finding;

    private static (RangeEnd? Minimum, RangeEnd? Maximum) Range(Motion motion, AngleKind angle, Signal signal) =>
        signal.Holds.Count == 0
            ? signal.Range()
            : (HeldEnds.Of(motion, angle, -1)?.ToEnd(), HeldEnds.Of(motion, angle, 1)?.ToEnd());

    private static MeasureKind Describe(AngleKind angle, string direction)
    {
        var isWrist = AngleKind.OfWrist.Contains(angle);
        return new(
            angle.Joint,
            direction,
            MeasureKind.Words(angle.Joint == "forearm" ? direction : $"{angle.Joint}_{direction}"),
            Units.Degrees
        )
        {
            Group =
                angle.Digit is { } digit ? MeasureKind.GroupOf(digit)
                : isWrist ? "Wrist"
                : "Motion sensors",
            Signal = angle.Key,
            IsHeadline = isWrist,
            Norm = Aaos(angle, direction) is { } norm ? new(norm, "AAOS") : null,
            Enough = Aaos(angle, direction) == 0 ? 0 : double.PositiveInfinity,
            TrackedError = HardJoints.Contains(angle.Joint) ? GoniometerError : MarkerError,
            TypedError = angle.Joint == "wrist" ? WristGoniometerError : GoniometerError,
            Typed =
                angle.Negative is null || direction.Contains("adduction", StringComparison.Ordinal) ? null
                : direction.Contains("deviation", StringComparison.Ordinal) ? (-70, 70)
                : (-120, 130),
        };
    }

    private static double? Aaos(AngleKind angle, string direction) =>
        (angle.Digit is > Digit.Thumb ? angle.Joint.Split('_')[1] : angle.Joint, direction) switch
        {
            ("forearm", _) or ("wrist" or "thumb_ip", "flexion") => 80,
            ("wrist", "extension") => 70,
            ("wrist", "ulnar_deviation") => 30,
            ("wrist", "radial_deviation") or ("thumb_ip", "extension") => 20,
            ("mcp" or "dip", "flexion") => 90,
            ("mcp", "extension") => 45,
            ("pip", "flexion") => 100,
            ("thumb_mcp", "flexion") => 50,
            ("pip" or "dip" or "thumb_mcp", "extension") => 0,
            _ => null,
        };
}
