using HandLab.Kinematics.Measures;

namespace HandLab.Tracking.Inertial;

/// <summary>How far a moment's relative orientation can be trusted. From <see cref="NoPartner"/> on, there is none.</summary>
internal enum JointStatus
{
    Tracked,

    /// <summary>Nothing in the movement has lately shown the rotation about the vertical, as when the hand is at rest.</summary>
    HeadingUnobservable,

    /// <summary>Samples were lost just before, and the movement across the gap is interpolated.</summary>
    Bridged,

    /// <summary>A gyroscope was at the end of its range.</summary>
    Saturated,

    /// <summary>The second sensor delivered nothing around this time.</summary>
    NoPartner,
    InvalidSample,
    BadTimestamp,
}

/// <summary>The result for one sample of the first sensor.</summary>
/// <param name="AngularVelocityMismatch">The paper's σg (eq. 18) in rad/s: small while the sensors turn together.</param>
/// <param name="AccelerationMismatch">The paper's σa (eq. 21) in m/s².</param>
internal readonly record struct JointSample(
    double Time,
    JointStatus Status,
    JointEstimate Estimate,
    double AngularVelocityMismatch,
    double AccelerationMismatch
)
{
    /// <summary>An angle from IMUs that is less sure than this is left empty.</summary>
    public static readonly double WorstAngleSd = double.DegreesToRadians(12);

    public bool HasEstimate => Status < JointStatus.NoPartner;

    /// <summary>The whole turn from the starting pose, whatever its direction.</summary>
    public Estimate? Bend =>
        HasEstimate && Estimate.FromStart is var turn && turn.Sd <= WorstAngleSd ? new(turn.Mean.Angle, turn.Sd) : null;
}
