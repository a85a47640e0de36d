using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using MathNet.Numerics.Distributions;

namespace HandLab.Simulation.Inertial;

/// <summary>An IMU on a moving body.</summary>
/// <param name="worldFromSensor">The sensor's pose at any time, with the world's Z up.</param>
internal sealed class VirtualImu(Func<double, Pose> worldFromSensor, ImuErrors errors, Random random)
{
    private const double Gravity = 9.81,
        StepSeconds = 5e-4,
        WanderSeconds = 600;

    private readonly Mat3 _accelerometerAxes = Axes(errors, random),
        _gyroscopeAxes = Axes(errors, random);
    private readonly Vec3 _accelerationBias = Gaussian(random, errors.AccelerationBias),
        _rateBias = Gaussian(random, errors.RateBias);
    private Vec3 _wander;
    private double _time;

    public static Vec3 Gaussian(Random random, double sd) =>
        new(Normal.Sample(random, 0, sd), Normal.Sample(random, 0, sd), Normal.Sample(random, 0, sd));

    /// <summary>Times must not go backwards.</summary>
    public ImuSample Sample(double time)
    {
        var (before, now, after) = (
            worldFromSensor(time - StepSeconds),
            worldFromSensor(time),
            worldFromSensor(time + StepSeconds)
        );
        var acceleration =
            now.Rotation.Inverse
            * (
                (after.Position - now.Position * 2 + before.Position) / (StepSeconds * StepSeconds)
                + Vec3.UnitZ * Gravity
            );
        _wander =
            _wander * Math.Exp((_time - time) / WanderSeconds)
            + Gaussian(random, errors.RateBiasWander * Math.Sqrt(time - _time));
        _time = time;
        var rate =
            _gyroscopeAxes * ((before.Rotation.Inverse * after.Rotation).Log() / (2 * StepSeconds))
            + _rateBias
            + _wander
            + Gaussian(random, errors.RateNoise);
        double Clip(double value) => Math.Clamp(value, -errors.LargestRate, errors.LargestRate);
        return new(
            time,
            _accelerometerAxes * acceleration + _accelerationBias + Gaussian(random, errors.AccelerationNoise),
            new(Clip(rate.X), Clip(rate.Y), Clip(rate.Z))
        );
    }

    private static Mat3 Axes(ImuErrors errors, Random random)
    {
        Vec3 Row(int axis) =>
            (Vec3.Unit(axis) + Gaussian(random, errors.Skew)).Normalized() * Normal.Sample(random, 1, errors.Scale);
        return new(Row(0), Row(1), Row(2));
    }
}
