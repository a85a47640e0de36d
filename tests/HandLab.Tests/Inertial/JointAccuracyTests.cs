using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Media;
using MathNet.Numerics.Statistics;

namespace HandLab.Tests.Inertial;

/// <summary>The default filter's targets, with one set of parameters.</summary>
public class JointAccuracyTests
{
    [Theory]
    [InlineData(false, 1.7, 2.8)]
    [InlineData(true, 1.2, 2.4)]
    public void OnRealJointsAtAnyMounting(bool smooth, double median, double worst)
    {
        TestData.Shared("imu-pairs");
        var errors = ImuRigs
            .RealPairs()
            .Select(path =>
                ImuScore
                    .Of(
                        ImuRigs.Track(new ReadingList(RecordingSource.Open(path)), smooth),
                        ImuScore.ReadReference(path, "ref")
                    )
                    .Rms
            )
            .ToArray();
        Assert.Equal(9, errors.Length);
        Assert.InRange(errors.Median(), 0, median);
        Assert.InRange(errors.Max(), 0, worst);
        foreach (var (source, reference) in ImuRigs.RealPairs().Select(ImuRigs.Remounted))
            Assert.InRange(ImuScore.Of(ImuRigs.Track(source, smooth), reference).Rms, 0, 5.5);
    }

    [Theory]
    [InlineData("imu_rigid", 2, true)]
    [InlineData("imu_rigid", 2, false)]
    [InlineData("imu_drinking", 3, true)]
    [InlineData("imu_drinking", 3, false)]
    public void OnBothFingertips(string scene, double degrees, bool smooth)
    {
        var folder = TestData.Shared($"phantom/{scene}");
        var joints = SessionPipeline
            .Analyze(RecordingSource.Open(folder), new(Side.Right), smooth, TestData.Cancellation)
            .Joints;
        Assert.Equal(2, joints.Count);
        Assert.All(joints, track =>
            Assert.InRange(
                ImuScore.Of(track, ImuScore.ReadReference(Path.Combine(folder, "truth_imu.csv"), track.Joint.Name)).Rms,
                0,
                degrees
            )
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OnVirtualRigsWithBoundsThatHoldAsOftenAsTheySay(bool smooth)
    {
        var scores = ImuRigs.All.ToDictionary(
            rig => rig.Key,
            rig => ImuRigs.Runs(rig.Value).Select(run => ImuRigs.Score(run, smooth)).ToArray()
        );
        Assert.InRange(scores["loosely mounted, 40 Hz"].Select(score => score.Rms).Median(), 0, 7.5);
        Assert.InRange(scores["three moving joints, 40 Hz"].Max(score => score.Rms), 0, 18);
        Assert.InRange(scores.Values.SelectMany(runs => runs).Average(score => score.Covered), 0.9, 0.99);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnHourWithRestsAndAWanderingBiasEndsAsItBegan(bool smooth)
    {
        var hour = new VirtualLinkage(ImuRigs.Hour);
        var track = ImuRigs.Track(hour, smooth);
        Assert.InRange(
            ImuScore.Of(track, hour.FirstFromSecond, from: 3000).Rms,
            0,
            1.5 * ImuScore.Of(track, hour.FirstFromSecond, until: 600).Rms
        );
    }
}
