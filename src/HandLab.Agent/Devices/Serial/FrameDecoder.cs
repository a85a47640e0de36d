using System.Buffers.Binary;
using System.IO.Hashing;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Imus;

namespace HandLab.Agent.Devices.Serial;

/// <summary>Finds the binary frames of docs/stations.md in a stream of bytes, in SI units. After any garbage, the very next whole frame is found.</summary>
internal sealed class FrameDecoder
{
    private const int FrameBytes = 27,
        CheckedBytes = 23;
    private const double FullScale = 32768,
        GyroscopeRangeStep = 125;

    private byte[] _rest = [];
    private long? _microseconds;

    public List<SerialSample> Push(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> rest = (byte[])[.. _rest, .. bytes];
        List<SerialSample> samples = [];
        while (rest.Length >= FrameBytes)
        {
            var isFrame =
                rest is [0xA5, 0x5A, ..]
                && Crc32.HashToUInt32(rest[..CheckedBytes])
                    == BinaryPrimitives.ReadUInt32LittleEndian(rest[CheckedBytes..]);
            if (isFrame)
                samples.Add(Decode(rest));
            rest = rest[(isFrame ? FrameBytes : 1)..];
        }

        _rest = rest.ToArray();
        return samples;
    }

    private static Vec3 Vector(ReadOnlySpan<byte> counts, double range) =>
        new Vec3(
            BinaryPrimitives.ReadInt16LittleEndian(counts),
            BinaryPrimitives.ReadInt16LittleEndian(counts[2..]),
            BinaryPrimitives.ReadInt16LittleEndian(counts[4..])
        ) * (range / FullScale);

    private SerialSample Decode(ReadOnlySpan<byte> frame)
    {
        // The board's 32 bits of microseconds wrap every 72 minutes.
        var stamp = BinaryPrimitives.ReadUInt32LittleEndian(frame[5..]);
        _microseconds = _microseconds is { } before ? before + unchecked((int)(stamp - (uint)before)) : stamp;
        return new(
            frame[2],
            _microseconds / 1e6,
            Vector(frame[11..], frame[9] * Unit.StandardGravity),
            Vector(frame[17..], double.DegreesToRadians(frame[10] * GyroscopeRangeStep)),
            BinaryPrimitives.ReadUInt16LittleEndian(frame[3..])
        );
    }
}
