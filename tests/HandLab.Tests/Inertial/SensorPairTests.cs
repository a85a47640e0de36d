using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial;

namespace HandLab.Tests.Inertial;

public class SensorPairTests
{
    [Fact]
    public void EverySampleOfTheFirstSensorGetsARowAndNoGapIsInterpolated()
    {
        var rows = new List<(JointStatus Status, double Partner)>();
        var pair = new SensorPair((status, _, second) => rows.Add((status, Math.Round(second.Acceleration.X, 9))));
        static ImuSample At(double time) => new(time, Vec3.UnitX * time, Vec3.Zero);

        foreach (var time in new[] { 0.00, 0.02, 0.04, 0.5, 1.0, 2.0 })
            pair.AddFirst(At(time), time == 0.04 ? JointStatus.InvalidSample : JointStatus.Tracked);
        foreach (var time in new[] { 0.01, 0.05, 1.0 })
            pair.AddSecond(At(time));
        pair.Flush();

        Assert.Equal(
            [(JointStatus.NoPartner, 0), (JointStatus.Tracked, 0.02), (JointStatus.InvalidSample, 0), (JointStatus.NoPartner, 0), (JointStatus.Tracked, 1), (JointStatus.NoPartner, 0)],
            rows);
    }
}
