using HandLab.Kinematics.Geometry;

namespace HandLab.Recordings.Markers.C3d;

/// <summary>The 3D points of a C3D file. Analogue channels and events are passed over.</summary>
internal static class C3dReader
{
    private const byte Mark = 0x50;

    /// <summary>Text can have a P for its second letter too, but not a zero byte as well, unless it is UTF-16 and starts with one.</summary>
    public static bool Recognises(string path)
    {
        using var file = File.OpenRead(path);
        Span<byte> start = stackalloc byte[C3dHeader.BlockBytes];
        return start[..file.Read(start)] is [> 1, Mark, .. var rest] && rest.Contains((byte)0);
    }

    public static MarkerRecording Read(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1 << 16);
        var header = new C3dHeader(path, file);
        var (labels, nonPositions) = (header.Labels, header.NonPositions);
        var points = Enumerable.Range(0, labels.Length).Where(point => !nonPositions.Contains(labels[point])).ToArray();
        var markers = new MarkerCollector(path, [.. points.Select(point => labels[point])], originMeansMissing: true);
        var metres = header.Unit is { } unit ? LengthUnit.Metres(unit, $"{path}, POINT:UNITS") : LengthUnit.Millimetre;
        if (header.Unit is null)
            markers.Warn("POINT:UNITS is empty, so millimetres were assumed. Check a distance that you know.");
        if (points.Length < labels.Length)
        {
            markers.Warn(
                $"{labels.Length - points.Length} points are angles, forces or other model outputs, and were left out."
            );
        }

        var (claimed, first, bytes) = (header.FrameCount, header.FirstFrame, new byte[header.FrameBytes]);
        var spareBytes = file.Length - header.DataStart - (double)claimed * bytes.Length;
        if (header.DisputedAnalogCount is { } disputed && spareBytes is < 0 or > C3dHeader.BlockBytes)
        {
            throw new BadInputException(
                $"{path}, header word 3: does not match the ANALOG parameters ({disputed:G6} samples a frame) or the file's size, so the frames cannot be found. Export it again."
            );
        }

        if (spareBytes >= 2 * C3dHeader.BlockBytes + bytes.Length)
        {
            markers.Warn(
                $"{spareBytes:0} bytes follow the {claimed} frames that the header counts, and were not read."
            );
        }

        file.Position = header.DataStart;
        while (
            markers.FrameCount < claimed
            && file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length
        )
        {
            var positions = new Vec3[points.Length];
            for (var marker = 0; marker < points.Length; marker++)
                positions[marker] = ReadPoint(header, bytes.AsSpan(4 * header.ValueBytes * points[marker])) * metres;
            markers.Add((first - 1 + markers.FrameCount) / header.Rate, positions);
        }

        return markers.Finish(claimed);
    }

    /// <summary>X, Y, Z and a residual, which is negative for a marker that was not seen.</summary>
    private static Vec3 ReadPoint(C3dHeader header, ReadOnlySpan<byte> bytes)
    {
        Span<double> values = stackalloc double[4];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] =
                header.Scale < 0
                    ? header.Processor.Real(bytes[(4 * index)..])
                    : (short)header.Processor.Word(bytes[(2 * index)..]) * header.Scale;
        }

        return values[3] < 0 ? MarkerRecording.Missing : new(values[0], values[1], values[2]);
    }
}
