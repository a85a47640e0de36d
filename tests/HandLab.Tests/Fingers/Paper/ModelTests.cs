using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tests.Support;
using HandLab.Tracking.Fingers.Paper.Images;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Posing;
using HandLab.Tracking.Fingers.Paper.Prior;
using OpenCvSharp;

namespace HandLab.Tests.Fingers.Paper;

public class ModelTests
{
    private static readonly OrthoPose PalmView = new(Rotation.FromXAndY(-Vec3.UnitY, Vec3.UnitX), new(128, 215), 900);
    private static readonly double[] Open = ArticulationPrior.Shipped.ToPosture(ArticulationPrior.Shipped.Bases[0]),
        Fist = ArticulationPrior.Shipped.ToPosture(ArticulationPrior.Shipped.Bases[^1]);
    private static readonly Vec2[] Plane = [.. PalmPoint.ContourOf(HandShape.Typical).Select(point => point.Position)];
    private static readonly Vec2[] Pixels =
    [
        .. Enumerable.Range(0, 256 * 256).Select(index => new Vec2(index % 256, index / 256)),
    ];

    [Fact]
    public void ShapesCoverThePixelsThatTheirInequalitiesDo()
    {
        var random = new Random(1);
        Vec2 Anywhere() => new(400 * random.NextDouble() - 70, 400 * random.NextDouble() - 70);
        for (var trial = 0; trial < 20; trial++)
        {
            var (a, b, c, centre, silhouette) = (Anywhere(), Anywhere(), Anywhere(), Anywhere(), new Silhouette());
            silhouette.AddConvex([a, b, c]);
            silhouette.AddDisc(centre, 40);
            bool IsInside(Vec2 p) =>
                (p - centre).Length <= 40
                || Math.Abs(
                    Math.Sign((b - a).Cross(p - a)) + Math.Sign((c - b).Cross(p - b)) + Math.Sign((a - c).Cross(p - c))
                ) == 3;
            Assert.DoesNotContain(Pixels, pixel => IsInside(pixel) != silhouette.Contains(pixel));
        }
    }

    [Theory]
    [InlineData("Cardboard")]
    [InlineData("Quadric")]
    public void ThePalmHidesCurledFingertipsOnlyFromBehind(string surface)
    {
        int EdgesOnPalm(OrthoPose pose) =>
            Hand(Enum.Parse<HandSurface>(surface), pose)
                .Bend(Fist)
                .Edges.Count(edge => (edge.Pixel - pose.Project(new(0.06, 0, 0))).Length < 22);
        Assert.InRange(EdgesOnPalm(PalmView), 5, 100);
        Assert.Equal(0, EdgesOnPalm(PalmView with { Rotation = Rotation.AboutY(Math.PI) * PalmView.Rotation }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void APatchHidesOnlyWhatIsBehindIt(bool isFlat)
    {
        var patch = new Patch(new(0, 0, 50), new(40, 0, 50), 10, 10, isFlat ? Vec3.UnitY : null);
        Assert.Equal(
            (true, false, false, !isFlat),
            (
                patch.Hides(new(20, 5), 60),
                patch.Hides(new(20, 5), 30),
                patch.Hides(new(20, 11), 60),
                patch.Hides(new(45, 0), 60)
            )
        );
    }

    [Fact]
    public void APlanesPoseIsOneOfTheTwoThatItsPointsGive() =>
        Cases.Rotations.Check(rotation =>
        {
            var pose = new OrthoPose(rotation, new(30, -20), 700);
            var found = PlanarMotion.Poses(Plane, Seen(pose)).MinBy(candidate => candidate.Rotation.AngleTo(rotation));
            Cases.Close(rotation, found.Rotation, 1e-6);
            Assert.Equal(0, (found.Wrist - pose.Wrist).Length + Math.Abs(found.Scale - 700), 1e-6);
        });

    [Fact]
    public void FactorisationRecoversAShapeFromNoisyViewsAndARoughGuess()
    {
        var random = new Random(1);
        Vec2[] Shaken(Vec2[] points, double reach) =>
            [.. points.Select(point => point + new Vec2(random.NextDouble() - 0.5, random.NextDouble() - 0.5) * reach)];
        Vec2[][] frames =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(frame =>
                    Shaken(Seen(new(Rotation.Exp(new(0.6, 0.03 * frame, 0.1 * frame)), new(frame, 0), 900)), 3)
                ),
        ];
        var guess = Shaken(Plane, 0.01);
        double Error(Vec2[] shape) => shape.Zip(Plane, (a, b) => (a - b).Length).Average();
        Assert.InRange(Error(PlanarMotion.Factorise(frames, guess)), 0, Error(guess) / 3);
    }

    [Fact]
    public void IcpFindsAMovedHandAndTheExtraPointsHelp()
    {
        var (hand, seen) = (Hand(HandSurface.Quadric, PalmView), Picture(Open));
        var start = PalmView.Moved(Rotation.AboutZ(0.04), 1, new(4, 5));
        double Error(bool extra) =>
            (
                new PalmIcp(hand, Open, seen, extra).Align(start, start).Project(new(0.18, 0, 0))
                - PalmView.Project(new(0.18, 0, 0))
            ).Length;
        Assert.InRange(Error(true), 0, Math.Min(1, Error(false)));
    }

    [Fact]
    public void TheLikeliestBasisIsTheOneInThePicture()
    {
        double[][] postures =
        [
            .. ArticulationPrior.Shipped.Bases.Select(basis => ArticulationPrior.Shipped.ToPosture(basis)),
        ];
        var hand = Hand(HandSurface.Quadric, PalmView);
        foreach (var posture in postures.Where((_, index) => index % 3 == 0))
        {
            var seen = Picture(posture);
            Assert.Same(posture, postures.MaxBy(other => Likelihood.LogOf(hand.Bend(other), seen)));
        }
    }

    [Fact]
    public void AnEdgeIsFoundBetweenPixels()
    {
        var (offsets, seen) = (new double[9], Picture(pixel => pixel.X <= 100));
        Assert.Equal(1, seen.EdgesAlong(new(new(98.2, 50), new(1, 0)), offsets));
        Assert.Equal(2.3, offsets[0], 0.15);
        Assert.Equal(0, seen.EdgesAlong(new(new(100, 50), new(0, 1)), offsets));
    }

    private static Vec2[] Seen(OrthoPose pose) => [.. Plane.Select(point => pose.Project(new(point.X, point.Y, 0)))];

    private static ProjectedHand Hand(HandSurface surface, OrthoPose pose) =>
        new(
            new(surface, HandShape.Typical, new double[FreeAngles.Count], PalmPoint.ContourOf(HandShape.Typical)),
            pose
        );

    private static Observation Picture(double[] posture) =>
        Picture(Hand(HandSurface.Quadric, PalmView).Bend(posture).Silhouette.Contains);

    private static Observation Picture(Func<Vec2, bool> isSkin)
    {
        var (skin, wall, seen) = (new Vec3b(90, 120, 190), new Vec3b(150, 150, 150), new Observation());
        using var picture = Mat.FromPixelData(
            256,
            256,
            MatType.CV_8UC3,
            Pixels.Select(pixel => isSkin(pixel) ? skin : wall).ToArray()
        );
        seen.Read(picture, new([skin], [wall]), PalmView);
        return seen;
    }
}
