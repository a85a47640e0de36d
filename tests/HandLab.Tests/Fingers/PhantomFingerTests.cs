using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Fingers;

/// <summary>The targets on the reference recordings, in mean absolute degrees.</summary>
public class PhantomFingerTests
{
    [Theory]
    [InlineData("healthy", false, 0)]
    [InlineData("impaired", true, 45)]
    public void WithDepth(string hand, bool smooth, double ringDeficit)
    {
        var baseline = Baseline.Rendered($"fingers/{hand}/depth");
        var score = Score(hand, new(Side.Right) { UseImus = false }, smooth, baseline);
        baseline.Degrees("mcp", score.Error("mcp"), atMost: 6);
        baseline.Degrees("pip", score.Error("pip"), atMost: 6);
        baseline.Degrees("dip", score.Error("dip"), atMost: 9);
        baseline.Degrees("ring-pip-straightest", score.Straightest("ring_pip") - ringDeficit, atMost: 6);
        if (hand == "impaired")
            HoldTheStiffJoint(score, baseline);
    }

    [Fact]
    public void WithoutDepthAContractureIsFoundAndAStiffJointIsMeasuredNoWorseThanBefore()
    {
        var baseline = Baseline.Rendered("fingers/impaired/colour");
        var score = Score("impaired", new(Side.Right) { UseDepth = false }, smooth: true, baseline);
        baseline.Degrees("mean", score.Error(), atMost: 11);
        baseline.Degrees("ring-pip-straightest", score.Straightest("ring_pip") - 45, atMost: 12);
        HoldTheStiffJoint(score, baseline);
    }

    [Slow]
    [Fact]
    public void AFingertipSensorImprovesItsFinger()
    {
        var options = new TrackingOptions(Side.Right) { UseDepth = false };
        var colour = Baseline.Rendered("fingers/healthy/colour");
        var alone = Score("healthy", options with { UseImus = false }, smooth: true, colour);
        colour.Degrees("mean", alone.Error(), atMost: 11);
        Assert.Equal("fingers-no-depth", alone.Track.Method.Name);

        var withSensors = Baseline.Rendered("fingers/healthy/colour and fingertip IMUs");
        var fused = Score("healthy", options, smooth: true, withSensors);
        withSensors.Degrees("mean", fused.Error(), atMost: alone.Error());
        withSensors.Degrees("index", fused.Error("index"), atMost: alone.Error("index") - 0.2);
        Assert.Equal("fingers-no-depth+fingertips", fused.Track.Method.Name);
    }

    [Fact]
    public void TheWristIsMeasuredAgainstTheForearmsOutline()
    {
        var folder = TestData.Shared("phantom/wrist_rom");
        var score = WristScore.Of(
            FingerScore.Analyze(RecordingSource.Open(folder), new(Side.Right), smooth: false).ToTable(),
            WristTruth.Read(folder)
        );
        var baseline = Baseline.Rendered("fingers/wrist by outline");
        baseline.Degrees("worst-angle-rms", score.WorstAngleRms, atMost: 6);
        baseline.Share("present", score.Present, atLeast: 0.8);
        baseline.Bounds(score.Covered, score.Width, coversAtLeast: 0.88);
    }

    /// <summary>The impaired hand's index DIP stays at 0° throughout, so all that is read there is error.</summary>
    private static void HoldTheStiffJoint(FingerScore score, Baseline baseline)
    {
        baseline.Degrees("stiff-dip-mean", score.Error("index_dip"));
        baseline.Degrees("stiff-dip-most-bent", score.MostBent("index_dip"));
    }

    private static FingerScore Score(string hand, TrackingOptions options, bool smooth, Baseline baseline)
    {
        var folder = TestData.Shared($"phantom/fingers_{hand}");
        var score = new FingerScore(
            FingerScore.Analyze(RecordingSource.Open(folder), options, smooth),
            FingerScore.TruthOf(folder)
        );
        baseline.Share("present", score.Present, atLeast: 0.9);
        baseline.Bounds(score.Covered, score.Width, coversAtLeast: 0.88);
        return score;
    }
}
