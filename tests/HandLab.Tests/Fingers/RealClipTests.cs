using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Fingers;

/// <summary>Real footage has no truth, so these are postures that anyone can see, in model-labelled frames.</summary>
public class RealClipTests
{
    [Slow]
    [Fact]
    public void AnOpenHandIsStraightAFistIsBentAndAPinchCloses()
    {
        var track = FingerScore.Analyze(
            RecordingSource.Open(TestData.Shared("video/human_hand_video.mp4")),
            new(Side.Right),
            smooth: false
        );
        var table = track.ToTable();
        double Bend(int frame) => FingerScore.Columns.Average(column => table[column][frame]);
        Assert.All(track.Samples, sample => Assert.NotNull(sample.Hand));
        int[] openFrames = [6, 42, 90, 138, 294, 342, 390, 486];
        Assert.All(openFrames, frame => Assert.InRange(Bend(frame), -10, 12));
        var baseline = Baseline.Real("fingers/real clip");
        var openAngles = openFrames.SelectMany(frame => FingerScore.Columns.Select(column => table[column][frame]));
        baseline.Degrees("open-hand-from-straight", openAngles.Average(Math.Abs));
        Assert.InRange(Bend(270), 65, 100);

        // Each begins with the frames in which a fit that has leapt to the pinch could overshoot.
        (string Finger, Range Frames)[] pinches =
        [
            ("index", 313..330),
            ("middle", 361..378),
            ("ring", 410..426),
            ("little", 457..474),
        ];
        foreach (var (finger, frames) in pinches)
        {
            // Math.Max keeps the NaN of an empty frame, which Enumerable.Max would pass over.
            var widestGap = table[$"thumb_to_{finger}_mm"][frames].Aggregate(Math.Max);
            baseline.Millimetres($"{finger}-pinch-gap", widestGap, atMost: 30);
        }

        Assert.InRange(table["thumb_to_little_mm"][294], 120, 220);
    }
}
