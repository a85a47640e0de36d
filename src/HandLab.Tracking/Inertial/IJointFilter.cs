using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Inertial.Input;

namespace HandLab.Tracking.Inertial;

/// <param name="FromStart">The second sensor's turn against the first since the first sample, in the second's axes.</param>
/// <param name="Up">A unit vector in the first sensor's frame.</param>
internal readonly record struct JointEstimate(RotationBelief FirstFromSecond, RotationBelief FromStart, Vec3 Up)
{
    /// <summary>The relative orientation at the first sample.</summary>
    public Rotation Start => FirstFromSecond.Mean * FromStart.Mean.Inverse;

    public double HeadingSd =>
        Math.Sqrt(Math.Max(0, FirstFromSecond.Covariance.VarianceAlong(FirstFromSecond.Mean.Inverse * Up)));
}

/// <summary>What a filter has learnt about the sensors themselves.</summary>
/// <param name="SecondLever">From the second sensor to the joint's centre, in its frame.</param>
/// <param name="HasSlipped">At some point the two stopped agreeing on gravity, and the filter started afresh.</param>
internal readonly record struct SensorGeometry(
    Vec3 FirstGyroBias,
    Vec3 SecondLever,
    Mat3 SecondLeverCovariance,
    bool HasSlipped
);

internal interface IJointFilter
{
    SensorGeometry Geometry { get; }

    /// <summary>Takes the two sensors' samples of one moment.</summary>
    JointEstimate Add(in ScreenedSample first, in ScreenedSample second);
}
