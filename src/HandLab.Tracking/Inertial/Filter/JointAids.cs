using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>What may be known about a joint besides its two sensors' samples.</summary>
internal sealed record JointAids
{
    /// <summary>A finger's flexion axis in each sensor's frame. Its joints are nearly parallel hinges, so the two nearly coincide.</summary>
    public (Vec3 InFirst, Vec3 InSecond)? Hinge { get; init; }

    /// <summary>The relative orientation with the joint straight, as a recording roughly starts. It settles the heading before any movement.</summary>
    public Rotation? Straight { get; init; }

    /// <summary>The second sensor's orientation in some fixed frame at a time, as a camera sees it; null while it does not.</summary>
    public Func<double, RotationBelief?>? Anchor { get; init; }
}
