using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using MathNet.Numerics.Distributions;

namespace HandLab.Simulation.Inertial;

/// <summary>A consumer-grade IMU on a moving body, with bias and noise.</summary>
/// <param name="worldFromSensor">The sensor's pose at any time, with the world's Z up.</param>
internal sealed class VirtualImu(Func<double, Pose> worldFromSensor, Random random)
{
    private const double Gravity = 9.81, StepSeconds = 5e-4;

    private readonly Vec3 _accelerationBias = Gaussian(random, 0.03), _angularVelocityBias = Gaussian(random, 0.004);

    public ImuSample Sample(double time)
    {
        var (before, now, after) = (worldFromSensor(time - StepSeconds), worldFromSensor(time), worldFromSensor(time + StepSeconds));
        var acceleration = (after.Position - now.Position * 2 + before.Position) / (StepSeconds * StepSeconds) + Vec3.UnitZ * Gravity;
        var angularVelocity = (before.Rotation.Inverse * after.Rotation).Log() / (2 * StepSeconds);
        return new(time, now.Rotation.Inverse * acceleration + _accelerationBias + Gaussian(random, 0.02), angularVelocity + _angularVelocityBias + Gaussian(random, 0.003));
    }

    public static Vec3 Gaussian(Random random, double sd) => new(Normal.Sample(random, 0, sd), Normal.Sample(random, 0, sd), Normal.Sample(random, 0, sd));
}
