using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Finds the usual mistakes in a sensor's data by physics: it must feel gravity, and gravity must turn as the gyroscope says.</summary>
internal sealed class ImuCheck
{
    private const int MostSamples = 6000,
        FewestSamples = 20;
    private const double Gravity = ImuSample.Gravity,
        StillRate = 0.15,
        StillAcceleration = 1.5;

    private readonly List<ImuSample> _samples = [];
    private ImuSample? _first;
    private bool _varies;

    /// <summary>False while the readings have stayed as they began.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>Keeps the first stretch with movement in it, so memory is bounded.</summary>
    public void Add(ImuSample sample)
    {
        var first = _first ??= sample;
        _varies |= sample.Acceleration != first.Acceleration || sample.AngularVelocity != first.AngularVelocity;
        HasMoved |=
            (sample.AngularVelocity - first.AngularVelocity).Length > StillRate
            || (sample.Acceleration - first.Acceleration).Length > StillAcceleration;
        if (_samples.Count < (HasMoved ? MostSamples : MostSamples / 20))
            _samples.Add(sample);
        else if (!HasMoved)
            _samples[^1] = sample;
    }

    /// <summary>The likely cause if the data cannot be right; otherwise null.</summary>
    public Message? Fault()
    {
        if (_samples.Count < FewestSamples)
            return null;
        var (acceleration, rate) = (
            _samples.Select(sample => sample.Acceleration.Length).Median(),
            _samples.Select(sample => sample.AngularVelocity.Length).Median()
        );
        var interval = _samples.Zip(_samples.Skip(1), (a, b) => b.Time - a.Time).Median();
        var isSteady = _samples.Select(sample => sample.Acceleration.Length).InterquartileRange() < 0.35 * acceleration;
        if (acceleration == 0)
        {
            return _varies ? SensorFaultCodes.AccelerationZero : SensorFaultCodes.AllZero;
        }

        if (
            HasMoved
            && _samples.All(sample => sample.AngularVelocity == _samples[0].AngularVelocity)
            && _samples.Any(IsTilted)
        )
        {
            return SensorFaultCodes.GyroscopeFrozen;
        }

        if (interval > 0.2)
            return SensorFaultCodes.SamplesFarApart(interval);
        return acceleration switch
        {
            < 6 when Math.Abs(rate - Gravity) < 1.5 => SensorFaultCodes.ColumnsSwapped,
            > 0.75 and < 1.35 when isSteady => SensorFaultCodes.AccelerationInG,
            < 5 => SensorFaultCodes.NoGravity,
            > 60 => SensorFaultCodes.AccelerationTooLarge(acceleration),
            _ => GyroscopeFault(),
        };
    }

    private bool IsTilted(ImuSample sample) =>
        sample.Acceleration.Dot(_samples[0].Acceleration)
        < 0.85 * sample.Acceleration.Length * _samples[0].Acceleration.Length;

    private Message? GyroscopeFault()
    {
        const double degree = Math.PI / 180,
            fastestHand = 45;
        if (_samples.Select(sample => sample.AngularVelocity.Length).Percentile(95) > fastestHand)
            return SensorFaultCodes.GyroscopeInDegrees;

        var windows = GravityDrift.Windows(_samples);
        if (windows.Count(window => GravityDrift.Speed(window, Mat3.Identity) > GravityDrift.PlausibleSpeed) < 3)
            return null;

        // A hard swing also gives high speeds. So another reading must win clearly, nearly everywhere, and beat ignoring the gyroscope too.
        var best = Rearrangements()
            .Append(Mat3.Identity * degree)
            .Append(Mat3.Identity * (1 / degree))
            .MinBy(reading => windows.Sum(window => GravityDrift.Speed(window, reading)));
        var (asGiven, asBest, ignored) = (Misfits(Mat3.Identity), Misfits(best), Misfits(default));
        double[] Misfits(Mat3 reading) => [.. windows.Select(window => GravityDrift.Speed(window, reading))];
        var losses = asGiven.Zip(asBest).Count(misfit => misfit.Second > 1.25 * misfit.First + 0.05);
        if (asBest.Sum() > 0.7 * asGiven.Sum() || asBest.Sum() > 0.8 * ignored.Sum() || losses > windows.Length / 6)
            return null;
        return best.X.Length switch
        {
            < 1 => SensorFaultCodes.GyroscopeInDegrees,
            > 1 => SensorFaultCodes.GyroscopeTooSmall,
            _ => SensorFaultCodes.AxesMismatch(Name(best.X), Name(best.Y), Name(best.Z)),
        };
    }

    private static IEnumerable<Mat3> Rearrangements()
    {
        Vec3[] axes = [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ, -Vec3.UnitX, -Vec3.UnitY, -Vec3.UnitZ];
        return from x in axes
            from y in axes
            from z in axes
            where new Mat3(x, y, z).Determinant != 0
            select new Mat3(x, y, z);
    }

    private static string Name(Vec3 axis) =>
        (axis.X + axis.Y + axis.Z < 0 ? "-" : "")
        + (
            axis.X != 0 ? "x"
            : axis.Y != 0 ? "y"
            : "z"
        );
}
