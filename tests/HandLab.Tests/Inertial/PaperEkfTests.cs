using CsCheck;
using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Inertial.Paper;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Inertial;

public class PaperEkfTests
{
    private static readonly TrackingOptions Paper = new(Side.Right) { Method = TrackingMethod.Paper };

    [Fact]
    public void TheMeasurementJacobianMatchesFiniteDifferences() =>
        Gen.Select(Cases.Rotations, Cases.Vectors, Cases.Vectors, Gen.Double[-1, 1])
            .Check(c =>
            {
                var (q, v, step) = (new Quaternion4(c.Item1), c.Item2, new Quaternion4(c.Item4, c.Item3) * 1e-7);
                Cases.Close(c.Item1 * v, q.Sandwich(v));
                Cases.Close(
                    (q + step).Sandwich(v) - q.Sandwich(v),
                    new(
                        q.SandwichGradient(v, 0).Dot(step),
                        q.SandwichGradient(v, 1).Dot(step),
                        q.SandwichGradient(v, 2).Dot(step)
                    ),
                    1e-11
                );
            });

    [Theory]
    [InlineData("imu_rigid", 5)]
    [InlineData("imu_drinking", 10)]
    public void ReachesThePapersOwnFigures(string scene, double degrees)
    {
        var folder = TestData.Shared($"phantom/{scene}");
        var joints = SessionPipeline
            .Analyze(RecordingSource.Open(folder), Paper, smooth: false, TestData.Cancellation)
            .Joints;
        Assert.Equal(["thumb", "index"], joints.Select(track => track.Joint.Name));
        foreach (var track in joints)
        {
            var truth = ImuScore.ReadReference(Path.Combine(folder, "truth_imu.csv"), track.Joint.Name);
            Baseline
                .Simulated($"papers/imus/{scene}")
                .Degrees($"{track.Joint.Name}-rms", ImuScore.Of(track, truth).Rms, atMost: degrees);
        }
    }
}
