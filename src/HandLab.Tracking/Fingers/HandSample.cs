using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Messages;

namespace HandLab.Tracking.Fingers;

/// <summary>Why a frame has values, or has none.</summary>
internal enum HandStatus
{
    Tracked,

    /// <summary>The hand is found, but at least one finger joint is too uncertain to report.</summary>
    Uncertain,
    NoHand,
    CorruptFrame,
    BadTimestamp,

    /// <summary>Another hand lies over the patient's.</summary>
    Covered,
}

/// <summary>The fitted hand in one frame, in radians and metres. Whatever is too uncertain to report is null.</summary>
/// <param name="Joints">The 21 joints in the camera's frame.</param>
/// <param name="Pixels">The same joints in the picture.</param>
/// <param name="CameraFromHand">X distal and Z dorsal, on the hand as the picture shows it.</param>
/// <param name="Angles">In the order of <see cref="HandAngles"/> and <see cref="AngleKind.OfHand"/>.</param>
/// <param name="TipDistances">From the thumb's tip to each finger's, index first.</param>
internal sealed record HandEstimate(
    Vec3[] Joints,
    Vec2[] Pixels,
    Pose CameraFromHand,
    Estimate?[] Angles,
    Estimate?[] TipDistances
)
{
    public const double TrustedSd = 18 * Radians.Degree;

    /// <summary>
    /// The joints as the network saw them in this frame alone, in no particular unit or place. Their angles are poor, but no
    /// continuity has smoothed them, so they keep the size of a quick movement.
    /// </summary>
    public Vec3[] Seen { get; init; } = Joints;

    /// <summary>Of the wrist's position, in metres. It is large while the hand's size is only assumed.</summary>
    public double PositionSd { get; init; } = double.NaN;

    /// <summary>Of the palm's orientation, in radians.</summary>
    public double RotationSd { get; init; } = double.NaN;

    /// <summary>From the starting pose, in the order of <see cref="AngleKind.OfWrist"/>; null while the forearm is not in view.</summary>
    public Estimate?[] WristAngles { get; init; } = [null, null, null];

    /// <summary>As far as is known by this frame.</summary>
    public bool WristMovedAtStart { get; init; }

    /// <summary>An angle if it is sure enough to be shown to a therapist and to count towards a range. A table has the rest too, with their doubt.</summary>
    public Estimate? Trusted(int angle) => Angles[angle]?.Sd <= TrustedSd ? Angles[angle] : null;
}

/// <summary>One frame's result.</summary>
internal sealed record HandSample(double Time, HandStatus Status, HandEstimate? Hand = null)
{
    /// <summary>What would make the measurement better, in words for the therapist; null if all is well.</summary>
    public Message? Advice { get; init; }
}
