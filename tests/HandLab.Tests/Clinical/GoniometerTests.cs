using HandLab.Clinical.Goniometry;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;

namespace HandLab.Tests.Clinical;

public class GoniometerTests
{
    private static readonly Hinge MiddlePip = new(Digit.Middle, 1);

    public static TheoryData<double, double, bool> SideViews =>
        [
            .. from flexion in new[] { -20.0, 0, 35, 100 }
            from turn in new[] { 90.0, -90 }
            from isMirrored in new[] { false, true }
            select (flexion, turn, isMirrored),
        ];

    [Theory]
    [MemberData(nameof(SideViews))]
    public void ASideOnDrawingReadsTheJointWithItsSignFromEitherSideAndInAMirror(
        double flexion,
        double turn,
        bool isMirrored
    )
    {
        var hand = Hand(flexion);
        var pixels = Photograph(hand, turn, isMirrored);
        Hinge[] hinges = [new(Digit.Middle, 0), MiddlePip, new(Digit.Middle, 2), new(Digit.Index, 1)];
        Assert.All(hinges, hinge =>
        {
            var view = HingeView.Of(hinge, hand, pixels)!;
            Assert.InRange(view.ObliquityDegrees, 0, Goniometer.ObliqueDegrees);
            Assert.Equal(view.FlexionDegrees, Draw(hinge, pixels, view), 3.0);
        });
        Assert.Equal(flexion, HingeView.Of(MiddlePip, hand, pixels)!.FlexionDegrees, 0.5);
    }

    [Theory]
    [InlineData(-25)]
    [InlineData(50)]
    public void TheThumbsBestViewReadsItsJointsWithTheirSigns(double flexion)
    {
        var hand = Hand(flexion);
        Hinge[] hinges = [new(Digit.Thumb, 1), new(Digit.Thumb, 2)];
        foreach (var hinge in hinges)
        {
            var pictures = Enumerable.Range(0, 36).Select(step => Photograph(hand, 10 * step, isMirrored: false));
            var best = pictures.MinBy(pixels => HingeView.Of(hinge, hand, pixels)!.ObliquityDegrees)!;
            Assert.Equal(flexion, Draw(hinge, best, HingeView.Of(hinge, hand, best)!), 10.0);
        }
    }

    [Theory]
    [InlineData(0, 90)]
    [InlineData(30, 60)]
    [InlineData(-70, 20)]
    [InlineData(180, 90)]
    public void ObliquityIsTheAngleBetweenTheHingeAndTheLineOfSight(double turn, double obliquity)
    {
        var hand = Hand(10);
        var view = HingeView.Of(MiddlePip, hand, Photograph(hand, turn, isMirrored: false))!;
        Assert.Equal(obliquity, view.ObliquityDegrees, 3.0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFingerIsSeenFromTheFarSideWhenOthersAreNearerTheCamera(bool isMirrored)
    {
        // This turn takes the index finger's side of the hand away from the camera.
        var hand = Hand(40);
        var pixels = Photograph(hand, 90, isMirrored);
        Assert.True(HingeView.Of(new(Digit.Index, 1), hand, pixels)!.IsFromFarSide);
        Assert.False(HingeView.Of(new(Digit.Little, 1), hand, pixels)!.IsFromFarSide);
    }

    [Fact]
    public void TheBestFrameIsSideOnAndNearItsOwnEndOfTheRange()
    {
        // The hand turns while straight, passes side-on while half bent, and turns less far in a fist.
        (double Flexion, double Turn)[] film = [(5, 0), (5, 40), (5, 80), (45, 90), (90, 60), (90, 30), (90, 0)];
        var frames = film.Select(
                (moment, second) =>
                {
                    var hand = Hand(moment.Flexion);
                    return ((double)second, HingeView.Of(MiddlePip, hand, Photograph(hand, moment.Turn, false))!);
                }
            )
            .ToArray();
        Assert.Equal([2, 1, 0], BestFrames.Choose(frames, sign: -1));
        Assert.Equal([4, 5, 6], BestFrames.Choose(frames, sign: 1));
        Assert.Empty(BestFrames.Choose([], sign: 1));
    }

    private static double Draw(Hinge hinge, Vec2[] pixels, HingeView view)
    {
        var points = Array.ConvertAll(hinge.Joints, joint => pixels[joint]);
        return Goniometer.FlexionDegrees(points[0], points[1], points[2], view.FlexesClockwise);
    }

    /// <summary>A right hand in millimetres, whose digits' two outer joints are all bent alike.</summary>
    private static Vec3[] Hand(double flexionDegrees)
    {
        var angles = new double[Articulation.Count];
        foreach (var digit in Digits.All)
        {
            angles[Articulation.Flexion(digit, 1)] = double.DegreesToRadians(flexionDegrees);
            angles[Articulation.Flexion(digit, 2)] = double.DegreesToRadians(flexionDegrees);
        }

        var joints = new HandSkeleton()
            .Place(new(Rotation.Identity, Vec3.Zero), angles, HandShape.Typical.Values)
            .Joints;
        return [.. joints.ToArray().Select(joint => joint * 1000)];
    }

    /// <summary>
    /// From half a metre, with the hand turned about its long axis. Pixels are rounded as a replay's are.
    /// </summary>
    private static Vec2[] Photograph(Vec3[] hand, double turnDegrees, bool isMirrored) =>
        Array.ConvertAll(hand, joint =>
        {
            var turned = Rotation.AboutX(double.DegreesToRadians(turnDegrees)) * (joint - hand[Digit.Middle.Joint(1)]);
            var scale = 600 / (500 + turned.Z);
            var right = isMirrored ? -turned.X : turned.X;
            return new Vec2(Math.Round(320 + scale * right, 1), Math.Round(240 + scale * turned.Y, 1));
        });
}
