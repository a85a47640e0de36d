using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Recordings.Streams;

namespace HandLab.Tracking;

/// <summary>An angle that therapists measure, with the names of its two directions.</summary>
/// <param name="Negative">Null for an angle that has only a size.</param>
internal sealed record AngleKind(string Joint, string Positive, string? Negative)
{
    public static IReadOnlyList<AngleKind> OfWrist { get; } =
    [
        new("wrist", "flexion", "extension"),
        new("wrist", "ulnar_deviation", "radial_deviation"),
        new("forearm", "pronation", "supination"),
    ];

    /// <summary>In the order of <see cref="HandAngles"/>.</summary>
    public static IReadOnlyList<AngleKind> OfHand { get; } = [.. Digits.All.SelectMany(Of)];

    /// <summary>In the order in which they are shown.</summary>
    public static IReadOnlyList<AngleKind> All { get; } =
    [
        .. OfWrist,
        .. OfHand,
        .. from first in Enum.GetValues<ImuPlace>()
        from second in Enum.GetValues<ImuPlace>()
        where first < second
        select Bend(new Inertial.Joint(first, second).Name),
    ];

    /// <summary>Null unless it is one of <see cref="OfHand"/>.</summary>
    public Digit? Digit { get; private init; }

    public string Key => $"{Joint}_{Positive}";

    /// <summary>How far a joint has turned from its start in any direction. It holds however the sensors are mounted.</summary>
    public static AngleKind Bend(string joint) => new(joint, "bend", null);

    public static AngleKind[] Of(Digit digit)
    {
        AngleKind Turn(string joint, string positive = "flexion", string negative = "extension") =>
            new($"{digit.Name()}_{joint}", positive, negative) { Digit = digit };
        return digit == Kinematics.Hand.Digit.Thumb
            ?
            [
                Turn("cmc", "palmar_abduction", "palmar_adduction"),
                Turn("mcp"),
                Turn("ip"),
                Turn("cmc", "radial_abduction", "radial_adduction"),
            ]
            : [Turn("mcp"), Turn("pip"), Turn("dip"), Turn("mcp", "abduction", "adduction")];
    }
}

/// <summary>One angle through a recording, in radians, with the method that measured it.</summary>
/// <param name="ZeroIsDoubtful">The starting pose was missed, so the arc holds but its split into two directions may not.</param>
internal sealed record AngleSeries(
    AngleKind Kind,
    Method Method,
    int MethodVersion,
    (double Time, Estimate? Angle)[] Values,
    bool ZeroIsDoubtful
);
