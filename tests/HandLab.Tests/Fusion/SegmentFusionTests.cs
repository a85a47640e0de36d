using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking.Fusion;
using MathNet.Numerics.Statistics;

namespace HandLab.Tests.Fusion;

public class SegmentFusionTests
{
    [Fact]
    public void AnyTrackersViewsOfAFingertipCanBeFusedOverDriftingClocks()
    {
        const double noise = 0.04,
            drift = 1e-4;
        var movement = Movement
            .StillFor(1)
            .Then(new(30, 15) { Grip = 0.8 }, 0.7)
            .Then(new(-20, -15, 40), 0.9, 0.2)
            .Then(new(0, 20, -30) { Grip = 0.5 }, 0.6)
            .Then(default, 0.8);
        var recording = new SimulatedRecording(
            new(movement)
            {
                HasColor = false,
                Duration = 400,
                Imus = [ImuPlace.Index],
                ImuSkew = 3,
                ImuClock = (0.4, drift),
            }
        );
        var gyro = new GyroHistory(double.PositiveInfinity);
        foreach (var reading in recording.Read())
            gyro.Add(new(ImuSample.From(reading), 0.01));

        var random = new Random(1);
        Rotation Truth(double time) => recording.Arm.StartFromSensor(ImuPlace.Index, movement.At(time)).Rotation;
        (double Time, RotationBelief? View)[] views =
        [
            .. Enumerable
                .Range(0, 11_900)
                .Select(frame => frame / 30.0)
                .Select(time =>
                    (
                        time,
                        time % 10 > 8.5
                            ? default(RotationBelief?)
                            : new(Truth(time) * Rotation.Exp(VirtualImu.Gaussian(random, noise)), Mat3.Isotropic(noise))
                    )
                ),
        ];
        var fused = new SegmentFusion(gyro, isLive: false).Smooth(views);

        Cases.Close(recording.SegmentFromSensor(ImuPlace.Index), fused[^1].SegmentFromSensor!.Value.Mean, 0.02);
        Assert.Equal(0.4 + 330 * drift, fused[9900].GyroTime - 330, 0.008);
        var rms = fused
            .Zip(views, (segment, view) => segment.Orientation!.Value.Mean.AngleTo(Truth(view.Time)))
            .RootMeanSquare();
        var viewRms = noise * Math.Sqrt(3);
        Baseline
            .Simulated("fusion/fingertip")
            .Degrees("rms", double.RadiansToDegrees(rms), atMost: double.RadiansToDegrees(viewRms / 2));
    }
}
