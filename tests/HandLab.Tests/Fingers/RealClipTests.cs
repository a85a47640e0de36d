using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Tests.Support;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Fingers;

/// <summary>Real footage has no truth, so these are postures that anyone can see. The frames are model-labelled.</summary>
public class RealClipTests
{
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
        Assert.All([6, 42, 90, 138, 294, 342, 390, 486], frame => Assert.InRange(Bend(frame), -10, 12));
        Assert.InRange(Bend(270), 65, 100);

        // Each begins with the frames in which a fit that has leapt to the pinch could overshoot.
        Assert.All([("index", 313..330), ("middle", 361..378), ("ring", 410..426), ("little", 457..474)], pinch =>
            Assert.InRange(table[$"thumb_to_{pinch.Item1}_mm"][pinch.Item2].Max(), 0, 30)
        );
        Assert.InRange(table["thumb_to_little_mm"][294], 120, 220);
    }
}
