using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>Notices a sensor lying still, when its gyroscope reads nothing but its bias.</summary>
internal sealed class RestDetector
{
    private const double SettlingSeconds = 0.35,
        MemorySeconds = 0.4;

    // rad/s and m/s², for means over a filter step.
    private const double LargestBias = 0.1,
        LargestRateChange = 0.012,
        LargestAccelerationChange = 0.08;

    private Vec3 _usualRate,
        _usualAcceleration;
    private double _stillSeconds;

    public bool IsAtRest => _stillSeconds >= SettlingSeconds;

    /// <summary>No limb turns this evenly for this long, so whatever the gyroscope reads is bias.</summary>
    public bool IsSurelyAtRest => _stillSeconds >= 6 * SettlingSeconds;

    public Vec3 Rate { get; private set; }

    /// <summary>Of each axis of <see cref="Rate"/>: the sensor's noise, and the tremor of a resting limb.</summary>
    public double RateVariance { get; private set; } = LargestRateChange * LargestRateChange / 9;

    public void Add(double seconds, Vec3 rate, Vec3 acceleration)
    {
        var isStill =
            rate.Length < LargestBias
            && (rate - _usualRate).Length < LargestRateChange
            && (acceleration - _usualAcceleration).Length < LargestAccelerationChange;
        var share = isStill ? Math.Min(1, seconds / MemorySeconds) : 1;
        if (isStill)
            RateVariance += ((rate - _usualRate).LengthSquared / 3 - RateVariance) * share / 2;
        (_stillSeconds, Rate) = (isStill ? _stillSeconds + seconds : 0, rate);
        (_usualRate, _usualAcceleration) = (
            _usualRate + (rate - _usualRate) * share,
            _usualAcceleration + (acceleration - _usualAcceleration) * share
        );
    }
}
