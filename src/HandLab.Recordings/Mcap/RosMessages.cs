using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Mcap;

/// <summary>Readings as standard ROS 2 messages in little-endian CDR, so that other tools can show a recording.</summary>
internal static class RosMessages
{
    private const string Separator =
        "================================================================================\nMSG: ";
    private const string HeaderFields =
        $"{Separator}std_msgs/Header\nbuiltin_interfaces/Time stamp\nstring frame_id\n{Separator}builtin_interfaces/Time\nint32 sec\nuint32 nanosec\n";
    private const int EncapsulationBytes = 4,
        CovarianceBytes = 9 * sizeof(double),
        QuaternionBytes = 4 * sizeof(double);
    private const long NanosecondsPerSecond = 1_000_000_000;

    public static (ushort Id, string Name, string Definition) SchemaOf(string stream) =>
        StreamNames.PlaceOf(stream) is null
            ? (
                (ushort)1,
                "sensor_msgs/msg/CompressedImage",
                $"std_msgs/Header header\nstring format\nuint8[] data\n{HeaderFields}"
            )
            : (
                (ushort)2,
                "sensor_msgs/msg/Imu",
                "std_msgs/Header header\ngeometry_msgs/Quaternion orientation\nfloat64[9] orientation_covariance\n"
                    + "geometry_msgs/Vector3 angular_velocity\nfloat64[9] angular_velocity_covariance\n"
                    + $"geometry_msgs/Vector3 linear_acceleration\nfloat64[9] linear_acceleration_covariance\n{HeaderFields}"
                    + $"{Separator}geometry_msgs/Quaternion\nfloat64 x\nfloat64 y\nfloat64 z\nfloat64 w\n"
                    + $"{Separator}geometry_msgs/Vector3\nfloat64 x\nfloat64 y\nfloat64 z\n"
            );

    public static ReadOnlySpan<byte> Encode(Reading reading) =>
        McapSyntax.Bytes(output =>
        {
            var nanoseconds =
                (reading.TimeNanoseconds % NanosecondsPerSecond + NanosecondsPerSecond) % NanosecondsPerSecond;
            output.Write([0, 1, 0, 0]);
            output.Write((int)((reading.TimeNanoseconds - nanoseconds) / NanosecondsPerSecond));
            output.Write((uint)nanoseconds);
            var isImage = StreamNames.PlaceOf(reading.Stream) is null;
            output.WriteText((isImage ? "camera" : reading.Stream) + '\0');
            if (isImage)
            {
                output.Write(new byte[Padding(output.BaseStream, 4)]);
                output.WriteText(reading.Stream == StreamNames.Color ? "jpeg\0" : "png\0");
                output.Write(new byte[Padding(output.BaseStream, 4)]);
                output.WritePrefixed(reading.Payload);
                return;
            }

            // ROS marks an absent orientation by -1 at the start of its covariance.
            var sample = ImuSample.From(reading);
            output.Write(new byte[Padding(output.BaseStream, 8) + QuaternionBytes]);
            output.Write(-1.0);
            output.Write(new byte[CovarianceBytes - sizeof(double)]);
            foreach (var vector in new[] { sample.AngularVelocity, sample.Acceleration })
            {
                output.Write(vector.X);
                output.Write(vector.Y);
                output.Write(vector.Z);
                output.Write(new byte[CovarianceBytes]);
            }
        });

    public static Reading Decode(string stream, byte[] message)
    {
        using var input = new BinaryReader(new MemoryStream(message));
        void Skip(int bytes) => input.BaseStream.Position += bytes;
        Vec3 VectorAfter(int bytes)
        {
            Skip(bytes);
            return new(input.ReadDouble(), input.ReadDouble(), input.ReadDouble());
        }

        Skip(EncapsulationBytes);
        var time = input.ReadInt32() * NanosecondsPerSecond + input.ReadUInt32();
        input.ReadPrefixed();
        if (StreamNames.PlaceOf(stream) is { } place)
        {
            var angularVelocity = VectorAfter(Padding(input.BaseStream, 8) + QuaternionBytes + CovarianceBytes);
            return new ImuSample(0, VectorAfter(CovarianceBytes), angularVelocity).ToReading(place) with
            {
                TimeNanoseconds = time,
            };
        }

        Skip(Padding(input.BaseStream, 4));
        input.ReadPrefixed();
        Skip(Padding(input.BaseStream, 4));
        return new(stream, time, input.ReadPrefixed());
    }

    private static int Padding(Stream message, int alignment) =>
        (int)((EncapsulationBytes - message.Position) & (alignment - 1));
}
