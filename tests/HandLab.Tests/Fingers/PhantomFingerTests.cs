using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Fingers;

/// <summary>The targets on the reference recordings, in mean absolute degrees.</summary>
public class PhantomFingerTests
{
    [Theory]
    [InlineData("fingers_healthy", false, 0)]
    [InlineData("fingers_impaired", true, 45)]
    public void WithDepth(string scene, bool smooth, double ringDeficit)
    {
        var score = Score(scene, new(Side.Right) { UseImus = false }, smooth);
        Assert.InRange(score.Error("mcp"), 0, 6);
        Assert.InRange(score.Error("pip"), 0, 6);
        Assert.InRange(score.Error("dip"), 0, 9);
        Assert.Equal(ringDeficit, score.Straightest("ring_pip"), 6.0);
    }

    [Fact]
    public void AContractureAndAStiffJointSurviveWithoutDepth()
    {
        var score = Score("fingers_impaired", new(Side.Right) { UseDepth = false }, smooth: true);
        Assert.InRange(score.Error(), 0, 11);
        Assert.Equal(45, score.Straightest("ring_pip"), 12.0);
    }

    [Fact]
    public void AFingertipSensorImprovesItsFinger()
    {
        var options = new TrackingOptions(Side.Right) { UseDepth = false };
        var (fused, alone) = (
            Score("fingers_healthy", options, smooth: true),
            Score("fingers_healthy", options with { UseImus = false }, smooth: true)
        );
        Assert.InRange(alone.Error(), 0, 11);
        Assert.InRange(fused.Error("index"), 0, alone.Error("index") - 0.2);
        Assert.Equal(
            ("fingers-no-depth+fingertips", "fingers-no-depth"),
            (fused.Track.Method.Name, alone.Track.Method.Name)
        );
    }

    [Fact]
    public void TheWristIsMeasuredAgainstTheForearmsOutline()
    {
        var folder = TestData.Shared("phantom/wrist_rom");
        var score = WristScore.Of(
            FingerScore.Analyze(RecordingSource.Open(folder), new(Side.Right), smooth: false).ToTable(),
            WristTruth.Read(folder)
        );
        Assert.InRange(score.WorstAngleRms, 0, 6);
        Assert.InRange(score.Present, 0.8, 1);
    }

    private static FingerScore Score(string scene, TrackingOptions options, bool smooth)
    {
        var folder = TestData.Shared($"phantom/{scene}");
        var score = new FingerScore(
            FingerScore.Analyze(RecordingSource.Open(folder), options, smooth),
            FingerScore.TruthOf(folder)
        );
        Assert.InRange(score.Present, 0.9, 1);
        Assert.InRange(score.Covered, 0.88, 1);
        return score;
    }
}
