using HandLab.Benchmarks.Rendering.Patients;
using HandLab.Kinematics.Hand;
using HandLab.Tests.Support;
using HandLab.Tracking;

namespace HandLab.Tests.Fingers;

/// <summary>A turn changes how one posture looks, so two postures with a turn between them can pass for one.</summary>
[Slow]
public class HoldTests
{
    // MCP, PIP and DIP flexion, in degrees.
    private static readonly Dictionary<string, double[]> Postures = new()
    {
        ["hook"] = [5, 85, 55],
        ["table top"] = [70, 5, 0],
        ["straight fist"] = [75, 90, 5],
        ["fist"] = [78, 95, 55],
    };

    [Theory]
    [InlineData("hook", "table top", 0, 35)]
    [InlineData("table top", "hook", 70, 20)]
    [InlineData("fist", "hook", 10, 60)]
    [InlineData("table top", "straight fist", -40, 10)]
    public void ThePosturesOfATendonGlideAreNeverOneHold(string first, string second, double fromTurn, double toTurn)
    {
        var scene = PatientScene.Of(33) with { FrameRate = 15 };
        var straight = scene.Injury.Straight;
        var script = Script
            .From(new(straight, fromTurn))
            .Hold(0.4)
            .Move(0.4, stance => stance with { Digits = Bent(straight, Postures[first]) })
            .Hold(0.8)
            .Move(0.4, _ => new(Bent(straight, Postures[second]), toTurn))
            .Hold(0.8);
        var options = new TrackingOptions(scene.Patient.Side) { MeasuresFingers = true };
        var track = SessionPipeline.Analyze(scene.Acting(script), options, smooth: true, TestData.Cancellation).Hand!;

        const double inFirst = 1.3;
        const double inSecond = 2.3;
        var holds = track.Holds.Where(hold => hold.Angles[HandAngles.Index(Digit.Index, 0)] is not null).ToList();
        Assert.Contains(holds, hold => hold.Includes(inFirst) || hold.Includes(inSecond));
        Assert.DoesNotContain(holds, hold => hold.Includes(inFirst) && hold.Includes(inSecond));
    }

    private static double[] Bent(double[] straight, double[] flexions)
    {
        double[] angles = [.. straight];
        foreach (var finger in Digits.Fingers)
            flexions.CopyTo(angles, HandAngles.Index(finger, 0));
        return angles;
    }
}
