using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Fitting;

namespace HandLab.Tracking.Stickers;

/// <summary>What a tracker believes about one frame.</summary>
/// <param name="Start">The starting pose in the camera's frame: the paper's W0.</param>
/// <param name="RotationCovariance">Of the rotation from the start, in the hand's frame.</param>
internal sealed record PalmEstimate(
    Pose CameraFromHand,
    Pose Start,
    Twist Velocity,
    Mat3 RotationCovariance,
    double PositionSd,
    IReadOnlyList<Sighting> Sightings
)
{
    public RotationBelief StartFromHand => new(Start.Rotation.Inverse * CameraFromHand.Rotation, RotationCovariance);
}
