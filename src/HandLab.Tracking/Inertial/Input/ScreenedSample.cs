using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial.Input;

/// <summary>A calibrated sample, with what is doubtful about it.</summary>
/// <param name="UsualInterval">Seconds between this sensor's samples when none is lost.</param>
internal readonly record struct ScreenedSample(ImuSample Sample, double UsualInterval)
{
    /// <summary>The gyroscope was at the end of its range.</summary>
    public bool IsSaturated { get; init; }

    /// <summary>The sample had no acceleration of its own, and carries the last one.</summary>
    public bool IsGyroOnly { get; init; }

    /// <summary>The length of the drop-out across which this sample was interpolated; zero for a real one.</summary>
    public double BridgedSeconds { get; init; }

    public bool FollowsGap(double dt) => dt > 2.5 * UsualInterval;

    /// <summary>Radians by which the turn over the last <paramref name="dt"/> seconds may be wrong.</summary>
    public double DoubtOver(double dt, Vec3 previousRate)
    {
        var gap = FollowsGap(dt) ? dt : BridgedSeconds;
        if (gap == 0 && !IsSaturated)
            return 0;

        // A straight line through a gap misses the rate's curve; a limb that moves faster also changes faster.
        var speed = Math.Max(Sample.AngularVelocity.Length, previousRate.Length);
        return dt * (Math.Min(gap * gap * 8, 1) * (0.3 + speed) + (IsSaturated ? 0.4 * speed : 0));
    }

    /// <summary>As it would read with time running backwards.</summary>
    public ScreenedSample Reversed() =>
        this with
        {
            Sample = new(-Sample.Time, Sample.Acceleration, -Sample.AngularVelocity),
        };
}
