using System.Buffers;
using System.Globalization;
using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Markers;

/// <summary>Writes markers as text, to a microsecond and a tenth of a micrometre.</summary>
internal static class MarkerWriter
{
    private const double StepsPerMetre = 1e7;

    public static void WriteCsv(MarkerRecording markers, TextWriter output)
    {
        output.Write($"t_s{string.Concat(markers.Names.Select(name => $",{name}_x_m,{name}_y_m,{name}_z_m"))}\n");
        for (var frame = 0; frame < markers.Times.Count; frame++)
            WriteRow(markers, frame, output, ',', decimals: 7, missing: "");
    }

    /// <summary>In millimetres. A missing value is NaN, which keeps every row at the full length that OpenSim demands.</summary>
    public static void WriteTrc(MarkerRecording markers, string fileName, TextWriter output)
    {
        var (frames, rate) = (
            markers.Times.Count,
            FrameRate(markers.Times).ToString("0.####", CultureInfo.InvariantCulture)
        );
        output.Write($"PathFileType\t4\t(X/Y/Z)\t{MarkerNames.Safe(fileName)}\n");
        output.Write(
            "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\tOrigDataRate\tOrigDataStartFrame\tOrigNumFrames\n"
        );
        output.Write($"{rate}\t{rate}\t{frames}\t{markers.Names.Count}\tmm\t{rate}\t1\t{frames}\n");
        output.Write($"Frame#\tTime{string.Concat(markers.Names.Select(name => $"\t{name}\t\t"))}\n");
        output.Write(
            $"\t{string.Concat(Enumerable.Range(1, markers.Names.Count).Select(number => $"\tX{number}\tY{number}\tZ{number}"))}\n\n"
        );
        for (var frame = 0; frame < frames; frame++)
        {
            output.Write($"{frame + 1}\t");
            WriteRow(markers, frame, output, '\t', decimals: 4, missing: "NaN");
        }
    }

    /// <summary>The mean over the steps that are no gap, because rounded times make any one step inexact. One frame alone has no rate, and gets 1.</summary>
    private static double FrameRate(IReadOnlyList<double> times)
    {
        var steps = times.Zip(times.Skip(1), (earlier, later) => later - earlier).Where(step => step > 0).ToArray();
        var usual = steps.Median();
        return steps.Length == 0 ? 1 : 1 / steps.Where(step => step < 1.75 * usual).Average();
    }

    private static void WriteRow(
        MarkerRecording markers,
        int frame,
        TextWriter output,
        char separator,
        int decimals,
        string missing
    )
    {
        const int longestCell = 20;
        var row = ArrayPool<char>.Shared.Rent(longestCell * (3 * markers.Names.Count + 1));
        var length = FormatFixed(row, markers.Times[frame] * 1e6, 6);
        for (var marker = 0; marker < markers.Names.Count; marker++)
        {
            var position = markers[frame, marker] * StepsPerMetre;
            for (var axis = 0; axis < 3; axis++)
            {
                row[length++] = separator;
                missing.CopyTo(row.AsSpan(length));
                length += position.IsFinite
                    ? FormatFixed(row.AsSpan(length), position[axis], decimals)
                    : missing.Length;
            }
        }

        row[length++] = '\n';
        output.Write(row, 0, length);
        ArrayPool<char>.Shared.Return(row);
    }

    // Digits of a scaled integer come several times faster than those of a double, and a long file has tens of millions of numbers.
    private static int FormatFixed(Span<char> text, double steps, int decimals)
    {
        var (rest, length) = ((ulong)Math.Round(Math.Abs(steps)), 0);
        var isNegative = steps < 0 && rest > 0;
        for (; rest > 0 || length <= decimals; rest /= 10)
        {
            if (length == decimals)
                text[length++] = '.';
            text[length++] = (char)('0' + rest % 10);
        }

        if (isNegative)
            text[length++] = '-';
        text[..length].Reverse();
        return length;
    }
}
