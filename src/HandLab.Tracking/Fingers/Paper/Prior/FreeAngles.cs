using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Paper.Prior;

/// <summary>The paper's 21 joint angles, in radians: those of <see cref="Articulation"/> without the fingers' twists. A posture is an array of them.</summary>
internal static class FreeAngles
{
    public const int Count = Articulation.Count - 4;

    // No table has the thumb's twist. It turns its pad towards the fingers as it crosses the palm.
    private const double ThumbTwistPerFlexion = -0.5;

    private static readonly int[] InArticulation =
    [
        .. Enumerable.Range(0, Articulation.Count).Except(Digits.Fingers.Select(Articulation.Twist)),
    ];
    private static readonly (double Low, double High)[] Limits = [.. InArticulation.Select(Articulation.Limits)];
    private static readonly HandSkeleton AtRest = new HandSkeleton().Place(
        default,
        new double[Articulation.Count],
        HandShape.Typical.Values
    );

    public static int Flexion(Digit digit, int level) =>
        Array.IndexOf(InArticulation, Articulation.Flexion(digit, level));

    public static int Abduction(Digit digit) => Array.IndexOf(InArticulation, Articulation.Abduction(digit));

    /// <summary>The sum of a digit's three flexions.</summary>
    public static double Curl(double[] posture, Digit digit) =>
        Enumerable.Range(0, Digits.BonesEach).Sum(level => posture[Flexion(digit, level)]);

    /// <summary>The skeleton's angles for a posture plus one person's offsets, each held within its joint's limits.</summary>
    public static void ToArticulation(
        ReadOnlySpan<double> posture,
        ReadOnlySpan<double> offsets,
        Span<double> articulation
    )
    {
        for (var angle = 0; angle < Count; angle++)
        {
            articulation[InArticulation[angle]] = Math.Clamp(
                posture[angle] + offsets[angle],
                Limits[angle].Low,
                Limits[angle].High
            );
        }
    }

    /// <summary>The inverse of <see cref="HandAngles.Of"/>, on a typical hand.</summary>
    public static double[] FromClinical(ReadOnlySpan<double> clinical)
    {
        var (posture, dorsal) = (new double[Count], HandAngles.PalmPose(AtRest.Joints).Rotation * Vec3.UnitZ);
        foreach (var digit in Digits.All)
        {
            var x = AtRest.Joints[(digit == Digit.Thumb ? Digit.Index : digit).Joint(0)].Normalized();
            var y = dorsal.Cross(x).Normalized();
            var (flexion, radial) = (
                clinical[HandAngles.Index(digit, 0)],
                clinical[HandAngles.Index(digit, HandAngles.Sideways)] * (digit > Digit.Middle ? -1 : 1)
            );
            var bone =
                AtRest.Bone(digit, 0)
                * ((x * Math.Cos(flexion) - x.Cross(y) * Math.Sin(flexion)) * Math.Cos(radial) + y * Math.Sin(radial));
            (posture[Flexion(digit, 0)], posture[Abduction(digit)]) = (
                Math.Atan2(-bone.Z, bone.X),
                Math.Asin(Math.Clamp(bone.Y, -1, 1))
            );
            for (var level = 1; level < Digits.BonesEach; level++)
                posture[Flexion(digit, level)] = clinical[HandAngles.Index(digit, level)];
        }

        posture[Array.IndexOf(InArticulation, Articulation.Twist(Digit.Thumb))] =
            ThumbTwistPerFlexion * posture[Flexion(Digit.Thumb, 0)];
        return [.. posture.Select((angle, index) => Math.Clamp(angle, Limits[index].Low, Limits[index].High))];
    }
}
