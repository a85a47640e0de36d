using HandLab.Clinical.Measures;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking;

namespace HandLab.Clinical.Goniometry;

/// <summary>A joint of a digit whose flexion can be drawn with three points.</summary>
/// <param name="Level">0 to 2, from the digit's base to its tip.</param>
internal sealed record Hinge(Digit Digit, int Level)
{
    // How much the axis that follows from the palm counts against the digit's own bends, each of which counts as
    // the sine of its angle. So it decides only for a digit that is nearly straight.
    private const double PalmAxisWeight = 0.3;

    /// <summary>Among the hand's 21 joints: the one nearer the wrist, the hinge, and the one nearer the tip.</summary>
    public int[] Joints => [Digits.Parent(Digit.Joint(Level)), Digit.Joint(Level), Digit.Joint(Level + 1)];

    /// <summary>Null unless the measure is the flexion or the extension of a digit's joint.</summary>
    public static Hinge? Of(MeasureKind kind)
    {
        var angle = AngleKind.OfHand.FirstOrDefault(angle => angle.Joint == kind.Joint && angle.Key == kind.Signal);
        return angle is { Digit: { } digit, Positive: "flexion" }
            ? new(digit, Array.IndexOf(AngleKind.Of(digit), angle))
            : null;
    }

    /// <summary>
    /// 1 for the bent end of the range, and -1 for the straight end, whose measure is minus the flexion.
    /// </summary>
    public static int SignOf(MeasureKind end) => end.Measure == "flexion" ? 1 : -1;

    /// <summary>In radians.</summary>
    public double Flexion(Vec3[] rightHand) => HandAngles.Of(rightHand)[HandAngles.Index(Digit, Level)];

    /// <summary>The unit axis about which flexion is a positive turn.</summary>
    public Vec3 Axis(Vec3[] rightHand)
    {
        var palmAxis = AxisFromPalm(rightHand);
        if (Level == 0)
            return palmAxis;

        var axis = palmAxis * PalmAxisWeight;
        for (var bone = 1; bone < Digits.BonesEach; bone++)
        {
            var bend = Bone(rightHand, bone - 1).Cross(Bone(rightHand, bone));
            axis += bend * Math.Sign(bend.Dot(palmAxis));
        }

        return axis.Normalized();
    }

    private Vec3 Bone(Vec3[] hand, int bone) => (hand[Digit.Joint(bone + 1)] - hand[Digit.Joint(bone)]).Normalized();

    /// <summary>
    /// A finger bends towards the palm. The thumb bends mostly across it, as in <see cref="HandAngles"/>.
    /// </summary>
    private Vec3 AxisFromPalm(Vec3[] hand)
    {
        var knuckle = (Digit == Digit.Thumb ? Digit.Index : Digit).Joint(0);
        var dorsal = HandAngles.PalmPose(hand).Rotation * Vec3.UnitZ;
        var radial = dorsal.Cross(hand[knuckle] - hand[Digits.Wrist]).Normalized();
        var acrossPalm = radial * -0.9 - dorsal * 0.4;
        return Digit == Digit.Thumb ? Bone(hand, 0).Cross(acrossPalm).Normalized() : radial;
    }
}
