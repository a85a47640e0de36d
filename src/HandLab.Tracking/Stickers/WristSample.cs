using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Measures;
using HandLab.Tracking.Stickers.Fitting;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Stickers;

/// <summary>Why a frame has values, or has none.</summary>
internal enum WristStatus
{
    Tracked,

    /// <summary>The stickers have not been found yet.</summary>
    Searching,

    /// <summary>Too few stickers are in view.</summary>
    Hidden,

    /// <summary>Stickers are in view, but at least one angle is too uncertain to report.</summary>
    Uncertain,
    CorruptFrame,
    BadTimestamp,
}

/// <summary>What a tracker believes about one frame.</summary>
/// <param name="Start">The starting pose in the camera's frame: the paper's W0.</param>
/// <param name="RotationCovariance">Of the rotation from the start, in the hand's frame.</param>
internal sealed record PalmEstimate(
    Pose CameraFromHand, Pose Start, Twist Velocity, Matrix<double> RotationCovariance, double PositionSd, IReadOnlyList<Sighting> Sightings)
{
    public Rotation StartFromHand => Start.Rotation.Inverse * CameraFromHand.Rotation;
}

/// <summary>One frame's result, in radians and metres. Whatever was not observed is null.</summary>
internal sealed record WristSample(double Time, WristStatus Status)
{
    public PalmEstimate? Palm { get; init; }
    public Estimate? Flexion { get; init; }
    public Estimate? Ulnar { get; init; }
    public Estimate? Pronation { get; init; }

    /// <summary>In the order of <see cref="AngleKind.OfWrist"/>.</summary>
    public Estimate?[] Angles => [Flexion, Ulnar, Pronation];

    /// <summary>Null when nothing gives the scale; the positions and linear velocity in <see cref="Palm"/> then mean nothing.</summary>
    public double? PositionSd { get; init; }
}
