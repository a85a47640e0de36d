using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Recordings;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Tests.Stickers;

/// <summary>The targets on the reference recordings, which come from a renderer other than ours.</summary>
public class PhantomTests
{
    [Theory]
    [InlineData("wrist_rom", true)]
    [InlineData("wrist_rom", false)]
    [InlineData("wrist_reach", true)]
    [InlineData("wrist_reach", false)]
    public void TheDefaultMethodMeetsItsTargets(string scene, bool smooth)
    {
        var score = Score(scene, new(Side.Right), smooth);
        Assert.InRange(score.WorstAngleRms, 0, 1.5);
        Assert.InRange(score.PositionRms, 0, 2);
        Assert.InRange(score.Refinding, 0, 0.5);
        Assert.InRange(score.Coasting, 0, 0.15);
        Assert.InRange(score.Present, 0.95, 1);
        Assert.InRange(score.Covered, 0.9, 1);
    }

    [Theory]
    [InlineData("wrist_rom")]
    [InlineData("wrist_reach")]
    public void ThePapersMethodTracksFromClicksAndReportsNothingWild(string scene)
    {
        var clicks = ClicksFile.Read(TestData.Shared($"phantom/{scene}/clicks.json"));
        var score = Score(scene, new(Side.Right) { Method = TrackingMethod.Paper, Clicks = clicks }, smooth: false);
        Assert.InRange(score.WorstAngleRms, 0, 3);
        Assert.InRange(score.Present, 0.6, 1);
        Assert.InRange(score.Coasting, 0, 0.15);
    }

    [Theory]
    [InlineData("wrist_rom")]
    [InlineData("wrist_reach")]
    public void WithoutDepthTheUncertaintyStillHoldsTheTruth(string scene)
    {
        var score = Score(scene, new(Side.Right) { UseDepth = false, PalmLength = 0.083 }, smooth: true);
        Assert.InRange(score.WorstAngleRms, 0, 5);
        Assert.InRange(score.Covered, 0.9, 1);
    }

    [Theory]
    [InlineData("video/human_hand_video.mp4")]
    [InlineData("video/asl_hand.25fps.mp4")]
    public void ARealBareHandGivesAdviceAndNoNumbers(string clip)
    {
        var path = TestData.Shared(clip);
        Assert.Contains(
            "No stickers",
            Assert
                .Throws<BadInputException>(() =>
                    FileAnalysis.Wrist(path, new(Side.Right), smooth: true, TestData.Cancellation)
                )
                .Message
        );
    }

    private static WristScore Score(string scene, TrackingOptions options, bool smooth)
    {
        var folder = TestData.Shared($"phantom/{scene}");
        return WristScore.Of(
            FileAnalysis.Wrist(folder, options, smooth, TestData.Cancellation).Table,
            WristTruth.Read(folder)
        );
    }
}
