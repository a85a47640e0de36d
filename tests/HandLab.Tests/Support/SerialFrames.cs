using System.IO.Hashing;
using HandLab.Recordings.Streams;

namespace HandLab.Tests.Support;

/// <summary>Writes frames as docs/stations.md tells a board to, at ±8 g and ±1000°/s.</summary>
internal static class SerialFrames
{
    public static byte[] Encode(int sensor, int count, long microseconds, ImuSample sample)
    {
        using var frame = new MemoryStream();
        using var output = new BinaryWriter(frame);
        output.Write([0xA5, 0x5A, (byte)sensor]);
        output.Write((ushort)count);
        output.Write((uint)microseconds);
        output.Write([8, 1000 / 125]);
        foreach (
            var counts in new[]
            {
                sample.Acceleration * (4096 / 9.80665),
                sample.AngularVelocity * (32.768 * 180 / Math.PI),
            }
        )
        {
            Array.ForEach([counts.X, counts.Y, counts.Z], (double value) => output.Write((short)Math.Round(value)));
        }

        output.Write(Crc32.HashToUInt32(frame.ToArray()));
        return frame.ToArray();
    }
}
