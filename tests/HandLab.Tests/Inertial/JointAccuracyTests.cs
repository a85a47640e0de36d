using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Baselines;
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
        var scores = ImuRigs
            .RealPairs()
            .Select(path =>
                ImuScore.Of(
                    ImuRigs.Track(new ReadingList(RecordingSource.Open(path)), smooth),
                    ImuScore.ReadReference(path, "ref")
                )
            )
            .ToArray();
        Assert.Equal(9, scores.Length);
        var baseline = Baseline.Real($"imus/mechanical joints/{Baseline.Mode(smooth)}");
        baseline.Degrees("median-rms", scores.Select(score => score.Rms).Median(), atMost: median);
        baseline.Degrees("worst-rms", WorstRms(scores), atMost: worst);
        HoldBounds(scores, baseline);

        var remounted = ImuRigs
            .RealPairs()
            .Select(ImuRigs.Remounted)
            .Select(pair => ImuScore.Of(ImuRigs.Track(pair.Source, smooth), pair.Reference));
        baseline.Degrees("remounted-worst-rms", WorstRms(remounted), atMost: 5.5);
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
        foreach (var track in joints)
        {
            var truth = ImuScore.ReadReference(Path.Combine(folder, "truth_imu.csv"), track.Joint.Name);
            Baseline
                .Simulated($"imus/{scene}/{Baseline.Mode(smooth)}")
                .Degrees($"{track.Joint.Name}-rms", ImuScore.Of(track, truth).Rms, atMost: degrees);
        }
    }

    [Slow]
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OnVirtualRigsWithBoundsThatHoldAsOftenAsTheySay(bool smooth)
    {
        var scores = ImuRigs.All.ToDictionary(
            rig => rig.Key,
            rig => ImuRigs.Runs(rig.Value).Select(run => ImuRigs.Score(run, smooth)).ToArray()
        );
        var baseline = Baseline.Simulated($"imus/rigs/{Baseline.Mode(smooth)}");
        foreach (var (rig, runs) in scores)
        {
            baseline.Degrees($"{rig}/median-rms", runs.Select(score => score.Rms).Median());
            baseline.Degrees($"{rig}/worst-rms", WorstRms(runs));
        }

        Assert.InRange(scores["loosely mounted, 40 Hz"].Select(score => score.Rms).Median(), 0, 7.5);
        Assert.InRange(WorstRms(scores["three moving joints, 40 Hz"]), 0, 18);
        ImuScore[] all = [.. scores.Values.SelectMany(runs => runs)];
        HoldBounds(all, baseline);
        Assert.InRange(all.Average(score => score.Covered), 0.9, 0.99);
    }

    [Slow]
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnHourWithRestsAndAWanderingBiasEndsAsItBegan(bool smooth)
    {
        var hour = new VirtualLinkage(ImuRigs.Hour);
        var track = ImuRigs.Track(hour, smooth);
        var atStart = ImuScore.Of(track, hour.FirstFromSecond, until: 600).Rms;
        var atEnd = ImuScore.Of(track, hour.FirstFromSecond, from: 3000).Rms;
        Baseline
            .Simulated($"imus/an hour/{Baseline.Mode(smooth)}")
            .Degrees("last-minutes-rms", atEnd, atMost: 1.5 * atStart);
    }

    /// <summary>Math.Max keeps a NaN, which Enumerable.Max would pass over.</summary>
    private static double WorstRms(IEnumerable<ImuScore> scores) =>
        scores.Select(score => score.Rms).Aggregate(Math.Max);

    private static void HoldBounds(ImuScore[] scores, Baseline baseline) =>
        baseline.Bounds(
            scores.Average(score => score.Covered),
            scores.Select(score => score.Width).Median(),
            coversAtLeast: 0.9
        );
}
