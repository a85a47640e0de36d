using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Simulation;
using HandLab.Tests.Baselines;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;

namespace HandLab.Tests.Fingers;

/// <summary>What happens in front of a clinic's camera, on rendered hands.</summary>
public class SituationTests
{
    private static readonly FingerScene Brief = new(201)
    {
        Seconds = 2,
        FrameRate = 12,
        Turn = 45,
    };

    [Theory]
    [InlineData(Side.Left, 0, 4)]
    [InlineData(Side.Right, 90, 0)]
    [InlineData(Side.Left, 180, 2)]
    [InlineData(Side.Right, 270, 3)]
    public void EitherHandAnyWayUpInAnySkinTone(Side side, double roll, int skin)
    {
        var scene = Brief with { Side = side, Roll = roll, Skin = Scene.SkinTones[skin] };
        var score = Score(scene, new(side));
        var baseline = Baseline.Rendered($"fingers/situations/{side} hand rolled {roll}");
        baseline.Degrees("mean", score.Error(), atMost: 7);
        baseline.Share("present", score.Present, atLeast: 0.9);
        Assert.DoesNotContain(score.Track.Caveats, caveat => caveat.ToString().Contains("The hand looks"));
        var jointErrors = score.Track.Samples.Zip(scene.Joints(), (sample, joints) =>
            sample.Hand?.Joints.Zip(joints, (a, b) => (a - b).Length).Average()
        );
        baseline.Millimetres("joint-position", 1000 * jointErrors.Average()!.Value, atMost: 8);
    }

    [Fact]
    public void AMirroredHandIsMeasuredWithAWarningAndFlaggedForItsProfile()
    {
        var mirrored = new ReadingList(Brief with { Side = Side.Left });
        var (guessed, told) = (
            FingerScore.Analyze(mirrored, new(Side.Right)),
            FingerScore.Analyze(mirrored, new(Side.Right) { IsMirrored = true })
        );
        var baseline = Baseline.Rendered("fingers/situations/mirrored");
        var truth = FingerScore.TruthOf(Brief);
        baseline.Degrees("guessed", new FingerScore(guessed, truth).Error(), atMost: 7);
        baseline.Degrees("told", new FingerScore(told, truth).Error(), atMost: 7);
        Assert.Contains(guessed.Caveats, caveat => caveat.ToString().Contains("looks like a left hand"));
        Assert.DoesNotContain(told.Caveats, caveat => caveat.ToString().Contains("looks like"));
        Assert.Equal((true, false), (guessed.SawOtherSide, told.SawOtherSide));
    }

    [Fact]
    public void ASmallHandInALargePicture()
    {
        var score = Score(
            Brief with
            {
                Seconds = 1.2,
                Size = new(1080, 1920),
                Distance = 2.4,
                Shift = _ => new(0.4, 0.6, 0),
            },
            new(Side.Right) { UseDepth = false }
        );
        var baseline = Baseline.Rendered("fingers/situations/small hand");
        baseline.Degrees("mean", score.Error(), atMost: 11);
        baseline.Share("present", score.Present, atLeast: 0.9);
    }

    [Theory]
    [InlineData(Side.Left, 1)]
    [InlineData(Side.Right, 3)]
    public void AnotherHandComesAndStaysWhileThePatientsLeavesAndReturns(Side otherSide, int otherSkin)
    {
        var other = new FingerScene(202)
        {
            Side = otherSide,
            Skin = Scene.SkinTones[otherSkin],
            Roll = -30,
            Shift = time => new(Math.Max(0.17, 0.5 - 0.3 * time), 0, 0),
        };
        var scene = Brief with
        {
            Seconds = 4.5,
            Shift = time => new(time is > 2 and < 3 ? -1 : -0.03, 0, 0),
            Other = other,
        };
        var track = FingerScore.Analyze(scene, new(Side.Right), smooth: false);
        Assert.All(
            track.Samples.Where(sample => sample.Time is > 2 and < 3),
            sample => Assert.True(sample is { Status: HandStatus.NoHand, Hand: null, Advice: not null }),
            throwIfEmpty: true
        );
        Assert.All(
            track.Samples.Where(sample => sample.Time is < 2 or > 3.5),
            sample => Assert.InRange(sample.Hand!.Joints[Digits.Wrist].X, -0.08, 0.02),
            throwIfEmpty: true
        );
        Assert.Contains(track.Caveats, caveat => caveat.ToString().Contains("The hand was found in"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void FastTappingKeepsItsCountAndItsSize(bool smooth)
    {
        const double hertz = 4;
        var scene = Brief with
        {
            Seconds = 1.5,
            FrameRate = 30,
            PostureSeconds = 100,
            Turn = 60,
            Alter = (time, degrees) => degrees[4] = 30 - 25 * Math.Cos(Math.Tau * hertz * time),
        };
        var mcp = FingerScore.Analyze(scene, new(Side.Right), smooth).ToTable()["index_mcp_deg"];
        Assert.Equal(6, mcp.Zip(mcp.Skip(1)).Count(pair => pair.First < mcp.Average() && pair.Second >= mcp.Average()));
        Baseline
            .Rendered($"fingers/situations/fast tapping/{Baseline.Mode(smooth)}")
            .Degrees("amplitude", mcp.Max() - mcp.Min() - 50, atMost: 10);
    }

    [Fact]
    public void NoHandMeansEmptyRowsAndAPlainMessage()
    {
        var track = FingerScore.Analyze(Brief with { Seconds = 0.5, Shift = _ => Vec3.UnitX * 2 }, new(Side.Right));
        Assert.Equal([FailureCodes.NoHand], track.Caveats);
        Assert.Equal(Enumerable.Repeat("no_hand", 6), track.ToTable().Statuses);
        Assert.All(
            track.ToTable().Columns.SelectMany(column => column.Values),
            value => Assert.True(double.IsNaN(value)),
            throwIfEmpty: true
        );
    }

    [Fact]
    public void AJointSeenEndOnIsLessSureAndOneThatIsHiddenIsEmptyAndTheViewIsCoached()
    {
        HandSample Last(double turn, bool isFist) =>
            FingerScore
                .Analyze(
                    Brief with
                    {
                        Seconds = isFist ? 1.3 : 0.3,
                        Turn = turn,
                    },
                    new(Side.Right) { UseDepth = false },
                    smooth: false
                )
                .Samples[^1];
        var (side, front, back) = (Last(75, false), Last(0, false), Last(180, true));
        var (pip, dip) = (HandAngles.Index(Digit.Index, 1), HandAngles.Index(Digit.Middle, 2));
        Assert.True(front.Hand!.Angles[pip]!.Value.Sd > 1.3 * side.Hand!.Angles[pip]!.Value.Sd);
        Assert.Equal((false, true), (AsksForTheSide(side), AsksForTheSide(front)));
        Assert.Null(back.Hand!.Trusted(dip));
    }

    [Fact]
    public void DepthMeasuresTheHandsSizeAndALaterSessionWithoutDepthKeepsIt()
    {
        // The camera's depth unit is misdeclared, which makes the same hand a child's.
        var adult = new ReadingList(Brief);
        var child = adult with { Info = adult.Info with { DepthUnitMetres = 0.0007 } };
        var (large, small) = (
            FingerScore.Analyze(adult, new(Side.Right)).Profile!,
            FingerScore.Analyze(child, new(Side.Right)).Profile!
        );
        Assert.Equal(0.7, small.Shape.HandLength / large.Shape.HandLength, 0.03);
        var later = FingerScore.Analyze(
            adult,
            Tracking.Anatomy.Profile.AnatomyBelief.Of(small, null).StartFrom(new(Side.Right) { UseDepth = false })
        );
        Assert.False(later.Profile!.HasScale);
        Assert.Equal(0.7 * Brief.Joints().First()[9].Z, later.Samples[0].Hand!.Joints[9].Z, 0.025);
    }

    [Theory]
    [InlineData(0.0006)]
    [InlineData(0.0013)]
    public void DepthIsFittedHoweverFarTheHandIsFromWhereItsSizeSuggests(double depthUnit)
    {
        var source = new ReadingList(Brief);
        var track = FingerScore.Analyze(
            source with
            {
                Info = source.Info with { DepthUnitMetres = depthUnit },
            },
            new(Side.Right),
            smooth: false
        );
        Assert.All(
            track.Samples.Zip(Brief.Joints()),
            frame => Assert.Equal(frame.Second[9].Z * depthUnit * 1000, frame.First.Hand!.Joints[9].Z, 0.02),
            throwIfEmpty: true
        );
    }

    [Fact]
    public void DepthInTheWrongUnitIsLeftOutWithAWarning()
    {
        var source = new ReadingList(Brief with { Seconds = 0.5 });
        var track = FingerScore.Analyze(
            source with
            {
                Info = source.Info with { DepthUnitMetres = 0.0001 },
            },
            new(Side.Right)
        );
        Assert.Equal("fingers-no-depth", track.Method.Name);
        Assert.Contains(track.Caveats, caveat => caveat.ToString().Contains("Check the depth unit"));
    }

    private static bool AsksForTheSide(HandSample sample) =>
        sample.Advice == AdviceCodes.ShowFromTheSide || sample.Advice == AdviceCodes.JointsUnclear;

    private static FingerScore Score(FingerScene scene, TrackingOptions options) =>
        new(FingerScore.Analyze(scene, options), FingerScore.TruthOf(scene));
}
