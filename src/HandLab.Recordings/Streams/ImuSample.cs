using System.Buffers.Binary;
using HandLab.Kinematics.Geometry;

namespace HandLab.Recordings.Streams;

/// <summary>In the sensor's frame: m/s² with gravity included, and rad/s.</summary>
internal readonly record struct ImuSample(double Time, Vec3 Acceleration, Vec3 AngularVelocity)
{
    /// <summary>What a sensor at rest feels, in m/s². It differs by 0.5% over the Earth.</summary>
    public const double Gravity = 9.81;

    private const int PayloadBytes = 6 * sizeof(double);

    // Several times the range of any wearable sensor: beyond these, the bytes were garbled.
    private const double LargestAcceleration = 5000,
        LargestAngularVelocity = 5000;

    /// <summary>False for NaN too.</summary>
    public bool IsPlausible =>
        Acceleration.Length < LargestAcceleration && AngularVelocity.Length < LargestAngularVelocity;

    /// <summary>The accelerometer may run slower than the gyroscope, and then leaves its three values out.</summary>
    public bool LacksAcceleration =>
        double.IsNaN(Acceleration.X) && double.IsNaN(Acceleration.Y) && double.IsNaN(Acceleration.Z);

    /// <summary>A payload of the wrong size gives a sample of NaNs.</summary>
    public static ImuSample From(Reading reading)
    {
        double At(int index) =>
            reading.Payload.Length == PayloadBytes
                ? BinaryPrimitives.ReadDoubleLittleEndian(reading.Payload.AsSpan(index * sizeof(double)))
                : double.NaN;
        return new(reading.Time, new(At(0), At(1), At(2)), new(At(3), At(4), At(5)));
    }

    public Reading ToReading(ImuPlace place)
    {
        var payload = new byte[PayloadBytes];
        for (var axis = 0; axis < 3; axis++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(payload.AsSpan(axis * sizeof(double)), Acceleration[axis]);
            BinaryPrimitives.WriteDoubleLittleEndian(
                payload.AsSpan((axis + 3) * sizeof(double)),
                AngularVelocity[axis]
            );
        }

        return Reading.At(Time, StreamNames.Imu(place), payload);
    }
}
