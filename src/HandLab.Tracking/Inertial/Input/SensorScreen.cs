using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial.Calibration;

namespace HandLab.Tracking.Inertial.Input;

/// <summary>Prepares one sensor's raw samples for the filters.</summary>
internal sealed class SensorScreen(SensorCalibration? calibration)
{
    // An accelerometer may run at half or a quarter of the gyroscope's rate.
    private const double LongestWithoutAccelerationSeconds = 0.045;

    // rad/s. Noise keeps a true reading from repeating exactly; a clipped one repeats at the largest value ever seen.
    private const double LeastRange = 2;

    private ImuSample _previous = new(double.NaN, default, default);
    private double _accelerationTime = double.NaN,
        _changedAt = double.NaN,
        _usualInterval = double.PositiveInfinity;
    private Vec3 _highest,
        _lowest;

    public ImuCheck Check { get; } = new();

    /// <summary>Null for a sample that cannot be used.</summary>
    public ScreenedSample? Add(ImuSample raw)
    {
        var dt = raw.Time - _previous.Time;
        var isGyroOnly = raw.LacksAcceleration && raw.Time - _accelerationTime <= LongestWithoutAccelerationSeconds;
        if (isGyroOnly && raw.AngularVelocity.IsFinite)
            raw = raw with { Acceleration = Rotation.Exp(raw.AngularVelocity * -dt) * _previous.Acceleration };
        if (!raw.IsPlausible || IsFrozen(raw))
            return null;

        // Follows the median interval, so that neither gaps nor bursts mislead it.
        _usualInterval = double.IsInfinity(_usualInterval)
            ? dt > 0
                ? dt
                : _usualInterval
            : _usualInterval * (dt > _usualInterval ? 1.05 : 1 / 1.05);
        var isSaturated = IsClipped(raw.AngularVelocity);
        (_previous, _accelerationTime) = (raw, isGyroOnly ? _accelerationTime : raw.Time);
        Check.Add(raw);
        return new(calibration?.Apply(raw) ?? raw, _usualInterval)
        {
            IsSaturated = isSaturated,
            IsGyroOnly = isGyroOnly,
        };
    }

    /// <summary>A sensor that has stopped may go on sending its last reading. One that never varied is left to <see cref="Check"/>.</summary>
    private bool IsFrozen(ImuSample raw)
    {
        // Some recorders fill a short drop-out with the last reading, which does little harm.
        const double longestRepeatSeconds = 0.2;
        if (
            !double.IsNaN(_previous.Time)
            && (raw.Acceleration != _previous.Acceleration || raw.AngularVelocity != _previous.AngularVelocity)
        )
        {
            _changedAt = raw.Time;
        }

        // Only a perfect simulated sensor reads exactly zero, and it may well repeat at rest.
        return raw.Time - _changedAt > longestRepeatSeconds && raw.AngularVelocity.Length > 1e-9;
    }

    private bool IsClipped(Vec3 rate)
    {
        _highest = new(Math.Max(_highest.X, rate.X), Math.Max(_highest.Y, rate.Y), Math.Max(_highest.Z, rate.Z));
        _lowest = new(Math.Min(_lowest.X, rate.X), Math.Min(_lowest.Y, rate.Y), Math.Min(_lowest.Z, rate.Z));
        var range = Math.Max(
            Math.Max(Math.Max(_highest.X, _highest.Y), _highest.Z),
            -Math.Min(Math.Min(_lowest.X, _lowest.Y), _lowest.Z)
        );
        for (var axis = 0; axis < 3; axis++)
        {
            var value = rate[axis];
            if (
                Math.Abs(value) > Math.Max(LeastRange, 0.98 * range)
                && value == _previous.AngularVelocity[axis]
                && (value == _highest[axis] || value == _lowest[axis])
            )
            {
                return true;
            }
        }

        return false;
    }
}
