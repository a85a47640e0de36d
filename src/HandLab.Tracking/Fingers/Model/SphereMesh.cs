using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Model;

/// <summary>The skin between two balls.</summary>
/// <param name="Digit">Null on the palm, whose flesh follows the model less closely.</param>
/// <param name="Bone">Which of the digit's, from its base.</param>
internal readonly record struct Link(int From, int To, Digit? Digit, int Bone = 0);

/// <summary>
/// A point that the skeleton carries: a joint, a ball of flesh, or the place of a network's landmark.
/// </summary>
/// <param name="OffsetAt">
/// Where the shape has the site's offset from its joint, in the palm's frame; -1 for none.
/// </param>
/// <param name="RadiusAt">Where the shape has its radius; -1 for none.</param>
/// <param name="RidesOnBone">The offset turns with the digit's first bone instead.</param>
internal readonly record struct Site(int Joint, int OffsetAt = -1, int RadiusAt = -1, bool RidesOnBone = false);

/// <summary>The hand's surface: balls, joined by tapered links and by flat sheets.</summary>
internal static class SphereMesh
{
    // The sites after the 21 joints.
    private const int Tips = Digits.JointCount;
    private const int Pads = Tips + Digits.Count;
    private const int RadialCarpus = Pads + 4;
    private const int UlnarCarpus = Pads + 5;
    private const int Hypothenar = Pads + 6;
    private const int Thenar = Pads + 7;
    private const int RadialCuff = Pads + 8;
    private const int UlnarCuff = Pads + 9;
    private const int Landmarks = Pads + 10;

    private const int ThumbMcp = 2;
    private const int IndexMcp = 5;
    private const int MiddleMcp = 9;
    private const int RingMcp = 13;
    private const int LittleMcp = 17;

    public static Site[] Sites { get; } =
    [
        new(Digits.Wrist),
        .. from digit in Digits.All
        from level in Enumerable.Range(0, 4)
        select new Site(digit.Joint(level), RadiusAt: HandShape.RadiusIndex(digit, level)),
        .. Digits.All.Select(digit => new Site(digit.Tip(), RadiusAt: HandShape.RadiusIndex(digit, 3))),
        .. Digits.Fingers.Select(finger => Flesh(finger.Joint(0), BodyShape.Pads)),
        Flesh(Digits.Wrist, BodyShape.RadialCarpus),
        Flesh(Digits.Wrist, BodyShape.UlnarCarpus),
        Flesh(Digits.Wrist, BodyShape.Hypothenar),
        Flesh(Digit.Thumb.Joint(0), BodyShape.Thenar) with
        {
            RidesOnBone = true,
        },
        Flesh(Digits.Wrist, BodyShape.RadialCuff),
        Flesh(Digits.Wrist, BodyShape.UlnarCuff),
        .. Enumerable.Range(0, Digits.JointCount).Select(LandmarkSite),
    ];

    /// <summary>The digits' bones come first, in the order of their joints.</summary>
    public static Link[] Links { get; } =
    [
        .. from digit in Digits.All from bone in Enumerable.Range(0, Digits.BonesEach) select BoneLink(digit, bone),
        PalmLink(RadialCarpus, IndexMcp),
        PalmLink(RadialCarpus, MiddleMcp),
        PalmLink(UlnarCarpus, RingMcp),
        PalmLink(UlnarCarpus, LittleMcp),
        PalmLink(RadialCarpus, UlnarCarpus),
        PalmLink(Pads, Pads + 1),
        PalmLink(Pads + 1, Pads + 2),
        PalmLink(Pads + 2, Pads + 3),
        PalmLink(UlnarCarpus, Hypothenar),
        PalmLink(Hypothenar, Pads + 3),
        PalmLink(Thenar, ThumbMcp),
        PalmLink(Thenar, RadialCarpus),
        PalmLink(RadialCuff, UlnarCuff),
        PalmLink(RadialCuff, RadialCarpus),
        PalmLink(UlnarCuff, UlnarCarpus),
    ];

    /// <summary>The palm, the heel of the hand and the thumb's web.</summary>
    public static (int A, int B, int C)[] Sheets { get; } =
    [
        (RadialCarpus, IndexMcp, MiddleMcp),
        (RadialCarpus, MiddleMcp, UlnarCarpus),
        (UlnarCarpus, MiddleMcp, RingMcp),
        (UlnarCarpus, RingMcp, LittleMcp),
        (Hypothenar, Pads + 2, Pads + 3),
        (RadialCarpus, ThumbMcp, IndexMcp),
    ];

    /// <summary>The site of the ball that ends a digit.</summary>
    public static int TipBall(Digit digit) => Tips + (int)digit;

    /// <summary>The site at which the network should put a joint's landmark.</summary>
    public static int Landmark(int joint) => Landmarks + joint;

    private static Link BoneLink(Digit digit, int bone)
    {
        var isInPalm = digit == Digit.Thumb && bone == 0;
        return new(
            digit.Joint(bone),
            bone == 2 ? TipBall(digit) : digit.Joint(bone + 1),
            isInPalm ? null : digit,
            bone
        );
    }

    private static Link PalmLink(int from, int to) => new(from, to, null);

    private static Site Flesh(int joint, int at) => new(joint, at, at + 3);

    private static Site LandmarkSite(int joint)
    {
        if (joint == Digits.Wrist)
            return new(joint, BodyShape.WristMark);
        if (joint == Digit.Thumb.Joint(0))
            return new(joint, BodyShape.ThumbMark);
        var isKnuckle = Digits.Parent(joint) == Digits.Wrist;
        return isKnuckle ? new(joint, BodyShape.KnuckleMarks, RidesOnBone: true) : new(joint);
    }
}
