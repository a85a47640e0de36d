using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Recordings;
using HandLab.Tests.Baselines;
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
        StickerTargets.Hold(score, Baseline.Rendered($"stickers/{scene}/depth/{Baseline.Mode(smooth)}"));
    }

    [Theory]
    [InlineData("wrist_rom")]
    [InlineData("wrist_reach")]
    public void ThePapersMethodTracksFromClicksAndReportsNothingWild(string scene)
    {
        var clicks = ClicksFile.Read(TestData.Shared($"phantom/{scene}/clicks.json"));
        var score = Score(scene, new(Side.Right) { Method = TrackingMethod.Paper, Clicks = clicks }, smooth: false);
        var baseline = Baseline.Rendered($"papers/stickers/{scene}");
        baseline.Degrees("worst-angle-rms", score.WorstAngleRms, atMost: 3);
        baseline.Degrees("largest-error", score.LargestError, atMost: 15);
        baseline.Share("present", score.Present, atLeast: 0.6);
        baseline.Error("coasting", score.Coasting, FigureUnit.Seconds, atMost: 0.15);
    }

    [Theory]
    [InlineData("wrist_rom")]
    [InlineData("wrist_reach")]
    public void WithoutDepthTheUncertaintyStillHoldsTheTruth(string scene)
    {
        var score = Score(scene, new(Side.Right) { UseDepth = false, PalmLength = 0.083 }, smooth: true);
        var baseline = Baseline.Rendered($"stickers/{scene}/colour");
        baseline.Degrees("worst-angle-rms", score.WorstAngleRms, atMost: 5);
        baseline.Share("present", score.Present);
        baseline.Bounds(score.Covered, score.Width, coversAtLeast: 0.9);
    }

    [Slow]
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
