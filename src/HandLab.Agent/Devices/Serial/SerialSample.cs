using HandLab.Kinematics.Geometry;

namespace HandLab.Agent.Devices.Serial;

/// <summary>One sensor's sample, in the units in which the board sent it.</summary>
/// <param name="Sensor">The board's number for it.</param>
/// <param name="Stamp">On the board's clock; null if it sends none.</param>
/// <param name="Count">Only frames have one.</param>
internal readonly record struct SerialSample(
    int Sensor,
    double? Stamp,
    Vec3 Acceleration,
    Vec3 AngularVelocity,
    ushort? Count = null
);
