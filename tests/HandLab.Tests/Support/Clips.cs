using System.Buffers.Binary;
using HandLab.Benchmarks;

namespace HandLab.Tests.Support;

/// <summary>The small videos that Media/Clips/make.sh describes.</summary>
internal static class Clips
{
    public static byte[] Read(string name) =>
        File.ReadAllBytes(Path.Combine(SharedData.RepositoryRoot, "tests/HandLab.Tests/Media/Clips", name));

    /// <summary>Marks an MP4 or QuickTime file as a phone does: to be shown turned clockwise, by the matrix in its track header.</summary>
    public static byte[] Turned(byte[] file, int degrees)
    {
        var (sin, cos) = (
            (int)Math.Round(Math.Sin(double.DegreesToRadians(degrees))),
            (int)Math.Round(Math.Cos(double.DegreesToRadians(degrees)))
        );
        var matrix = file.AsSpan().LastIndexOf("tkhd"u8) + 44;
        foreach (var (cell, value) in new[] { (0, cos), (1, sin), (3, -sin), (4, cos) })
            BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(matrix + 4 * cell), value << 16);
        return file;
    }
}
