using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Tracking.Fingers;

namespace HandLab.Clinical.Signals;

/// <summary>The distances that protocols read from a bare hand, live and afterwards alike.</summary>
internal static class HandSignals
{
    /// <summary>From the thumb's tip to the index finger's, in percent of that finger's length, as in VisionMD.</summary>
    public const string TapOpening = "tap_opening";

    /// <summary>The fingertips' mean distance from the wrist, in percent of the palm's length.</summary>
    public const string HandOpening = "hand_opening";

    // In index finger lengths: the flesh between two touching tips' joints, and between a tip's and its metacarpal.
    private const double TipFlesh = 0.12,
        PalmFlesh = 0.24;

    // A typical index finger's share of all 20 bones.
    private const double IndexShare = 0.106;

    private const double OpeningSd = 10;

    public static IReadOnlyList<(string Name, string Unit, Func<HandEstimate, Estimate?> Read)> All { get; } =
    [
        (TapOpening, Units.Percent, hand => new(Math.Min(Pinch(hand.Seen), Pinch(hand.Joints)), OpeningSd)),
        (HandOpening, Units.Percent, hand =>
            new(
                100
                    * Digits.Fingers.Average(finger => FromWrist(hand.Seen, finger.Tip()))
                    / FromWrist(hand.Seen, Digit.Middle.Joint(0)),
                OpeningSd
            )
        ),
        .. Digits.Fingers.Select(finger =>
            (
                ThumbTo(finger),
                Units.Millimetres,
                (Func<HandEstimate, Estimate?>)(hand => Gap(hand, hand.TipDistances[finger - Digit.Index], TipFlesh))
            )
        ),
        .. Digits.Fingers.Select(finger =>
            (
                ToPalm(finger),
                Units.Millimetres,
                (Func<HandEstimate, Estimate?>)(hand => Gap(hand, FromMetacarpal(hand, finger), PalmFlesh))
            )
        ),
    ];

    /// <summary>The gap between the skin of the thumb's tip and a finger's.</summary>
    public static string ThumbTo(Digit finger) => $"thumb_to_{finger.Name()}";

    /// <summary>The gap between a fingertip and the palm.</summary>
    public static string ToPalm(Digit finger) => $"{finger.Name()}_to_palm";

    /// <summary>
    /// A fingertip that points at the camera is misplaced now by the network and now by the fit, and nearly always outwards, so the
    /// smaller opening counts. The finger's length is taken from the whole hand's, which is steadier than its own.
    /// </summary>
    private static double Pinch(Vec3[] joints) =>
        100
        * (joints[Digit.Thumb.Tip()] - joints[Digit.Index.Tip()]).Length
        / (
            IndexShare
            * Enumerable
                .Range(1, Digits.JointCount - 1)
                .Sum(joint => (joints[joint] - joints[Digits.Parent(joint)]).Length)
        );

    private static double FromWrist(Vec3[] joints, int joint) => (joints[joint] - joints[Digits.Wrist]).Length;

    private static double IndexLength(Vec3[] joints) =>
        Enumerable
            .Range(0, Digits.BonesEach)
            .Sum(bone => (joints[Digit.Index.Joint(bone + 1)] - joints[Digit.Index.Joint(bone)]).Length);

    private static Estimate? Gap(HandEstimate hand, Estimate? apart, double flesh) =>
        apart is var (metres, sd)
            ? new Estimate(Math.Max(0, metres - flesh * IndexLength(hand.Joints)), sd) * 1000
            : null;

    /// <summary>Each joint's doubt moves the tip by its distance from that joint.</summary>
    private static Estimate? FromMetacarpal(HandEstimate hand, Digit finger)
    {
        var (wrist, tip) = (hand.Joints[Digits.Wrist], hand.Joints[finger.Tip()]);
        var metacarpal = hand.Joints[finger.Joint(0)] - wrist;
        var nearest = wrist + metacarpal * Math.Clamp((tip - wrist).Dot(metacarpal) / metacarpal.LengthSquared, 0, 1);
        var doubts = Enumerable
            .Range(0, Digits.BonesEach)
            .Select(level =>
                hand.Trusted(HandAngles.Index(finger, level))?.Sd * (tip - hand.Joints[finger.Joint(level)]).Length
            )
            .ToArray();
        return doubts.Contains(null)
            ? null
            : new((tip - nearest).Length, Math.Sqrt(doubts.Sum(doubt => doubt * doubt).GetValueOrDefault()));
    }
}
