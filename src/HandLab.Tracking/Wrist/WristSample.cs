using HandLab.Kinematics;
using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Measures;
using HandLab.Kinematics.Wrist;
using HandLab.Tracking.Stickers;

namespace HandLab.Tracking.Wrist;

/// <summary>Why a moment has values, or has none.</summary>
internal enum WristStatus
{
    Tracked,

    /// <summary>The camera does not see the hand, and the IMUs carry the angles.</summary>
    ImuOnly,

    /// <summary>The forearm's sensor is not helping, so any turn of the forearm counts as wrist movement.</summary>
    CameraOnly,

    /// <summary>At least one angle is too uncertain to report.</summary>
    Uncertain,

    /// <summary>The stickers have not been found yet.</summary>
    Searching,

    /// <summary>Too few stickers are in view.</summary>
    Hidden,

    /// <summary>No sensor delivered anything usable.</summary>
    NoSignal,
    CorruptFrame,
    BadTimestamp,
}

/// <summary>One moment's result, in radians and metres. Whatever was not observed is null.</summary>
internal sealed record WristSample(double Time, WristStatus Status)
{
    public PalmEstimate? Palm { get; init; }
    public Estimate? Flexion { get; init; }
    public Estimate? Ulnar { get; init; }
    public Estimate? Pronation { get; init; }

    /// <summary>Null when nothing gives the scale; the positions and linear velocity in <see cref="Palm"/> then mean nothing.</summary>
    public double? PositionSd { get; init; }

    /// <summary>Made from the IMUs for a moment at which the camera delivered no frame.</summary>
    public bool IsBetweenFrames { get; init; }

    /// <summary>In the order of <see cref="AngleKind.OfWrist"/>.</summary>
    public Estimate?[] Angles => [Flexion, Ulnar, Pronation];

    /// <summary>The forearm has been moving, and now goes unwatched.</summary>
    public bool IsGuess { get; init; }

    /// <summary>Those that may be shown to a therapist and count towards a range.</summary>
    public Estimate?[] TrustedAngles => IsGuess ? [null, null, null] : Angles;

    /// <summary>The hand's rotation from the neutral pose, for display; null unless flexion and deviation are known.</summary>
    public Rotation? ToRotation(Side side) =>
        this is { Flexion: { } flexion, Ulnar: { } ulnar }
            ? new WristAngles(flexion.Value, ulnar.Value, Pronation?.Value ?? 0).ToRotation(side)
            : null;

    /// <summary>Sets the angles from the hand's rotation against a forearm that did not turn.</summary>
    public WristSample WithAngles(RotationBelief startFromHand, WristZero zero, double worstSd) =>
        WithAngles(startFromHand, zero, worstSd, new Estimate(0, 0));

    /// <summary>Sets the angles, leaving out any that is less sure than <paramref name="worstSd"/>.</summary>
    /// <param name="forearmFromHand">The wrist's turn since the start, in the starting hand's axes.</param>
    /// <param name="forearmRotation">The forearm's own pronation since the start; null if it is unknown.</param>
    public WristSample WithAngles(
        RotationBelief forearmFromHand,
        WristZero zero,
        double worstSd,
        Estimate? forearmRotation
    )
    {
        var angles = WristAngles.From(zero.ForearmFromStart * forearmFromHand.Mean, zero.Side);
        var gradients = angles.Gradients(zero.Side);
        Estimate? IfSure(double angle, Vec3 gradient, double otherSd = 0) =>
            Math.Sqrt(forearmFromHand.Covariance.VarianceAlong(gradient) + otherSd * otherSd) is var sd && sd <= worstSd
                ? new(angle, sd)
                : null;

        var (flexion, ulnar) = (IfSure(angles.Flexion, gradients.Flexion), IfSure(angles.Ulnar, gradients.Ulnar));
        var pronation = forearmRotation is var (turn, turnSd)
            ? IfSure(zero.Start.Pronation + angles.Pronation + turn, gradients.Pronation, turnSd)
            : null;
        var isComplete = flexion is not null && ulnar is not null && pronation is not null;
        return this with
        {
            Flexion = flexion,
            Ulnar = ulnar,
            Pronation = pronation,
            Status = isComplete ? Status : WristStatus.Uncertain,
        };
    }
}
