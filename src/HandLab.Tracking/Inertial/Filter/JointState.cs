using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>What the filter knows of one sensor.</summary>
/// <param name="Orientation">In the floating frame: the first sensor's starting frame, as far as its gyroscope can hold it.</param>
/// <param name="Lever">From the sensor to the joint's centre, in the sensor's frame.</param>
internal readonly record struct SensorState(Rotation Orientation, Vec3 GyroBias, Vec3 AccelerometerBias, Vec3 Lever)
{
    /// <summary>Where the sensor has turned to since the step began.</summary>
    public Rotation After(Preintegrator step) => Orientation * Rotation.Exp(-(step.Sweep * GyroBias)) * step.Turn;
}

/// <summary>Where each triple of error states begins. Rotation errors are in the floating frame.</summary>
internal static class JointState
{
    /// <summary>The second sensor's orientation. The first's defines the frame, and so has no error.</summary>
    public const int Turn = 0;

    /// <summary>Of the second sensor, relative to the first.</summary>
    public const int Velocity = 3;

    public const int FirstGyroBias = 6,
        SecondGyroBias = 9,
        FirstAccelerometerBias = 12,
        SecondAccelerometerBias = 15,
        FirstLever = 18,
        SecondLever = 21;

    /// <summary>The relative orientation at the start, which goes on improving as the heading becomes known.</summary>
    public const int StartTurn = 24;

    /// <summary>The orientation of a camera, or whatever else sees the second sensor from outside.</summary>
    public const int AnchorTurn = 27;

    public const int Size = 30;
}
