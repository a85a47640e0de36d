using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Tracking.Fingers.Residuals;

/// <summary>
/// The depth that the network gives a bone is part the truth and part that of its usual, half-curled hand.
/// </summary>
/// <param name="Gain">The share of the true depth that it reports.</param>
/// <param name="Usual">The second part, in metres in the palm's frame.</param>
/// <param name="Sd">Metres.</param>
internal readonly record struct ReliefBias(double Gain, Vec3 Usual, double Sd);

/// <summary>How the network's answers depend on the truth, by regression on rendered hands.</summary>
internal static class NetworkBias
{
    /// <summary>The share that it reports of how far the thumb's tip is in front of the palm.</summary>
    public const double ThumbHeightGain = 0.72;

    private static readonly ReliefBias Metacarpal = new(0.88, new(0.002, 0, -0.009), 0.02);
    private static readonly ReliefBias Proximal = new(0.35, new(0.004, 0, -0.009), 0.008);
    private static readonly ReliefBias Middle = new(0.55, new(0.004, 0, -0.012), 0.006);
    private static readonly ReliefBias Distal = new(0.65, new(0.003, 0, -0.0095), 0.003);
    private static readonly ReliefBias ThumbBone = new(0.4, new(0, 0, -0.002), 0.006);

    public static ReliefBias KnuckleLine { get; } = new(0.85, new(0, 0, -0.004), 0.013);

    public static ReliefBias Pinch { get; } = new(1, Vec3.Zero, 0.005);

    /// <summary>
    /// From base to tip, in radians. Its angles shrink towards a half-bent finger: reading = offset + gain × truth.
    /// </summary>
    public static (double Offset, double Gain, double Sd)[] Angles { get; } =
    [(6 * Degree, 0.72, 15 * Degree), (14 * Degree, 0.63, 15 * Degree), (21 * Degree, 0.6, 18 * Degree)];

    /// <summary>The same for the thumb. It has no entry for its base, which the network's angles do not show.</summary>
    public static (double Offset, double Gain, double Sd)[] ThumbAngles { get; } =
    [default, (8 * Degree, 0.47, 7 * Degree), (-13 * Degree, 1.1, 14 * Degree)];

    /// <summary>The flexion that one of the network's own angles stands for.</summary>
    public static double TrueAngle(double reading, int level) => (reading - Angles[level].Offset) / Angles[level].Gain;

    public static ReliefBias ReliefOfBoneTo(int joint) =>
        (joint % 4) switch
        {
            1 => Metacarpal,
            _ when joint <= Digit.Thumb.Tip() => ThumbBone,
            2 => Proximal,
            3 => Middle,
            _ => Distal,
        };
}
