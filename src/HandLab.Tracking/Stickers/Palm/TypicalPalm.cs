using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Stickers.Palm;

/// <summary>
/// Roughly where stickers land on any right hand, in palm lengths, with wide margins. It names the stickers, and gives a
/// camera without depth a first idea of the palm's arch. Measurements overrule it.
/// </summary>
internal static class TypicalPalm
{
    /// <summary>Metres: a small child's hand, an adult's, and a very large one.</summary>
    public const double ShortestLength = 0.035,
        Length = 0.085,
        LongestLength = 0.14;

    private static readonly (Vec3 Mean, Vec3 Sd)[] Places =
    [
        (new(0, 0, 0), new(0.01, 0.01, 0.01)),
        (new(0.33, 0.32, -0.14), new(0.16, 0.1, 0.08)),
        (new(0.97, 0.27, -0.06), new(0.06, 0.06, 0.05)),
        (new(1, 0, 0), new(0.05, 0.06, 0.01)),
        (new(0.93, -0.23, -0.01), new(0.05, 0.06, 0.04)),
        (new(0.83, -0.45, -0.06), new(0.07, 0.09, 0.05)),
    ];

    public static string? ProblemWithLength(double metres) =>
        metres is >= ShortestLength and <= LongestLength
            ? null
            : $"The distance from the wrist sticker to the middle knuckle must be from {ShortestLength * 1000:0} to {LongestLength * 1000:0} mm.";

    public static Vec3 Mean(Sticker sticker) => Places[(int)sticker].Mean;

    public static Vec3[] Points(Side side, double length) =>
        [.. Places.Select(place => (place.Mean with { Y = place.Mean.Y * side.RadialSign() }) * length)];

    public static Vec3 Sd(Sticker sticker) => Places[(int)sticker].Sd;
}
