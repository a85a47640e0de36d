using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers;

namespace HandLab.Clinical.Guidance;

/// <summary>The sides that a hand shows to the camera as its forearm turns, in the order in which they pass.</summary>
internal enum HandSide
{
    LittleFinger,
    PalmAndLittleFinger,
    Palm,
    PalmAndThumb,
    Thumb,
}

/// <summary>Tells which side of a hand faces the camera.</summary>
internal static class HandSides
{
    /// <summary>The name under which a guide asks for <see cref="ViewAngle"/>.</summary>
    public const string Signal = "view_angle";

    // Degrees of view angle. A side-on view begins well short of 90, because the live fit understates the turn.
    private const double ObliqueFrom = 20;
    private const double SideOnFrom = 50;
    private const double BackFrom = 125;

    // The sine of the least angle between the line of sight and the hand's long axis.
    private const double LeastAcross = 0.5;

    public static IReadOnlyList<HandSide> All { get; } = Enum.GetValues<HandSide>();

    /// <summary>
    /// Where the camera is around the hand's long axis, in degrees: 0 faces the palm, 90 the thumb's side and -90 the
    /// little finger's. Null if the camera looks along the hand, which then shows none of its sides.
    /// </summary>
    public static double? ViewAngle(HandEstimate hand)
    {
        var handFromCamera = hand.CameraFromHand.Inverse;
        var toCamera = handFromCamera.Position.Normalized();
        if (double.Hypot(toCamera.Y, toCamera.Z) < LeastAcross)
            return null;

        // The knuckles tell which way the thumb lies, so left hands and mirrored pictures need no special case.
        var indexKnuckle = handFromCamera * hand.Joints[Digit.Index.Joint(0)];
        var littleKnuckle = handFromCamera * hand.Joints[Digit.Little.Joint(0)];
        var radial = indexKnuckle.Y > littleKnuckle.Y ? toCamera.Y : -toCamera.Y;
        return double.RadiansToDegrees(Math.Atan2(radial, -toCamera.Z));
    }

    /// <summary>Null for the back of the hand, and for NaN.</summary>
    public static HandSide? At(double viewAngle) =>
        viewAngle switch
        {
            > -BackFrom and <= -SideOnFrom => HandSide.LittleFinger,
            > -SideOnFrom and <= -ObliqueFrom => HandSide.PalmAndLittleFinger,
            > -ObliqueFrom and < ObliqueFrom => HandSide.Palm,
            >= ObliqueFrom and < SideOnFrom => HandSide.PalmAndThumb,
            >= SideOnFrom and < BackFrom => HandSide.Thumb,
            _ => null,
        };

    /// <summary>The side-on view in which no other finger hides this one.</summary>
    public static HandSide BestFor(Digit finger) => finger <= Digit.Middle ? HandSide.Thumb : HandSide.LittleFinger;
}
