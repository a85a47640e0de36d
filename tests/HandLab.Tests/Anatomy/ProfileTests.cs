using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Messages;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Baselines;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy.Paper;
using HandLab.Tracking.Anatomy.Profile;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.Distributions;

namespace HandLab.Tests.Anatomy;

public class ProfileTests
{
    private readonly Random _random = new(5);

    [Fact]
    public void TheUpdateIsThePapersGridFilter()
    {
        var (grid, belief) = (new GridBayesFilter(0.03, 0.06, 0.002), new Estimate(0, double.PositiveInfinity));
        foreach (var measured in new[] { 0.044, 0.047, 0.041, 0.0455 })
        {
            grid.Update(measured);
            belief = belief.Given(new(measured, 0.002));
            Assert.Equal(grid.Summarise().ModeMm, 1000 * belief.Value, 0.06);
            Assert.Equal(grid.Summarise().HighMm, 1000 * (belief.Value + belief.Bound95), 0.06);
        }
    }

    [Fact]
    public void VisitsSettleOnTheHandAndTheirBoundHoldsIt()
    {
        var (covered, truth) = (0, HandShape.Typical.Scaled(1.1));
        for (var run = 0; run < 200; run++)
        {
            var visits = Enumerable
                .Range(0, 6)
                .Select(_ => Visit(truth.Scaled(Normal.Sample(_random, 1, 0.015))))
                .ToArray();
            var length = visits.Aggregate((known, visit) => known.Given(visit)).Hand!.Length;
            Assert.Equal(visits[0].Hand!.Length.Sd / Math.Sqrt(6), length.Sd, 0.0002);
            covered +=
                Math.Abs(
                    length.Value
                        - truth.Base(Digit.Middle).X
                        - Enumerable.Range(0, 3).Sum(bone => truth.Length(Digit.Middle, bone))
                ) < length.Bound95
                    ? 1
                    : 0;
        }

        Assert.InRange(covered, 180, 198);
    }

    [Fact]
    public void AVisitWithoutDepthNeitherSetsNorDisputesTheSize()
    {
        var (measured, assumed) = (Visit(HandShape.Typical.Scaled(0.8)), Visit(HandShape.Typical, hasScale: false));
        Assert.Null(measured.Objection(assumed));
        Assert.All(new[] { measured.Given(assumed), assumed.Given(measured) }, both =>
            Assert.Equal(0.8 * HandShape.Typical.HandLength, both.Hand!.Profile.Shape.HandLength, 0.004)
        );
        Assert.False(assumed.Given(assumed).Hand!.Profile.HasScale);
    }

    [Fact]
    public void AnotherHandIsObjectedTo()
    {
        var known = Visit(HandShape.Typical);
        var longFingers = new HandShape([
            .. HandShape
                .Typical.Values.ToArray()
                .Select((value, index) => index % HandShape.PerDigit is >= 3 and < 6 ? 1.25 * value : value),
        ]);
        Assert.Null(known.Objection(Visit(HandShape.Typical.Scaled(1.03))));
        Assert.Contains("smaller", known.Objection(Visit(HandShape.Typical.Scaled(0.88)))?.ToString());
        Assert.Equal(CautionCodes.ProfileOtherShape, known.Objection(Visit(longFingers, hasScale: false)));
    }

    [Fact]
    public void StickersThatArePlacedAsUsualAreRarelyObjectedTo() =>
        Assert.InRange(Enumerable.Range(0, 500).Count(_ => Stickers().Objection(Stickers()) is not null), 0, 5);

    [Theory]
    [InlineData(0, -20, 0, "on the wrist")]
    [InlineData(1, 0, 20, "base of the thumb")]
    [InlineData(2, 20, 0, "index knuckle")]
    [InlineData(3, 20, 0, "middle knuckle")]
    [InlineData(5, -20, 0, "little knuckle")]
    public void AMisplacedStickerIsNamed(int sticker, double distalMm, double radialMm, string place)
    {
        var known = Enumerable.Range(0, 3).Select(_ => Stickers()).Aggregate((belief, visit) => belief.Given(visit));
        var objections = Enumerable
            .Range(0, 100)
            .Select(_ => known.Objection(Stickers(sticker, new Vec3(distalMm, radialMm, 0) / 1000)))
            .ToArray();
        var named = objections.Average(objection => objection?.ToString().Contains(place) == true ? 1.0 : 0);
        Baseline.Simulated($"profile/misplaced sticker/{place}").Share("named", named, atLeast: 0.85);
    }

    [Fact]
    public void AProfileGivesACameraWithoutDepthItsScale()
    {
        var recording = new SimulatedRecording(
            new(Movement.RangeOfMotion())
            {
                Side = Side.Left,
                HandSize = 1.15,
                Duration = 4,
                FrameRate = 10,
            }
        );
        var known = AnatomyBelief.Of(
            null,
            PalmProfile.Of(
                SessionPipeline
                    .Analyze(recording, new(Side.Left), smooth: true, Support.TestData.Cancellation)
                    .Wrist!.Palm!
            )
        );
        var last = SessionPipeline
            .Analyze(
                recording,
                known.StartFrom(new(Side.Left) { UseDepth = false }),
                smooth: true,
                Support.TestData.Cancellation
            )
            .Wrist!.Samples[^1];
        Assert.NotNull(last.PositionSd);
        var error = recording.CameraFromHand(last.Time).Position - last.Palm!.CameraFromHand.Position;
        Baseline.Rendered("profile/scale without depth").Millimetres("position", 1000 * error.Length, atMost: 8);
    }

    private AnatomyBelief Visit(HandShape hand, bool hasScale = true) =>
        AnatomyBelief.Of(
            new(
                new([.. hand.Values.ToArray().Select(value => value + Normal.Sample(_random, 0, 0.0007))]),
                [.. Enumerable.Repeat(0.001, HandShape.Count)],
                hasScale
            ),
            null
        );

    /// <summary>Placed anew, and then measured in the frame that they define themselves.</summary>
    private AnatomyBelief Stickers(int misplaced = -1, Vec3 by = default)
    {
        Vec3[] points =
        [
            .. TypicalPalm
                .Points(Side.Right, 0.085)
                .Select(
                    (point, sticker) =>
                        point
                        + (VirtualImu.Gaussian(_random, 0.002) with { Z = 0 })
                        + (sticker == misplaced ? by : default)
                ),
        ];
        var handFromWorld = new Pose(
            Rotation.FromXAndY(points[3] - points[0], points[2] - points[5]),
            points[0]
        ).Inverse;
        return AnatomyBelief.Of(
            null,
            new(
                [.. points.Select(point => handFromWorld * point)],
                [.. points.Select(_ => new Vec3(3e-4, 3e-4, 3e-4))],
                HasScale: true
            )
        );
    }
}
