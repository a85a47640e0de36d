using HandLab.Recordings.Markers.C3d;
using HandLab.Recordings.Markers.Text;

namespace HandLab.Recordings.Markers;

/// <summary>Opens a motion laboratory's file, whose format is told by its content.</summary>
internal static class MarkerFile
{
    public const string Formats = "C3D, TRC, Qualisys TSV with its header, or CSV with t_s and <name>_x_m columns";

    private const int TitleLines = 100;

    public static MarkerRecording Read(string path) =>
        TryRead(path) ?? throw new BadInputException($"{path}: is not a marker file. Give {Formats}.");

    /// <summary>Null for a file of another kind. A marker file that cannot be read is refused.</summary>
    public static MarkerRecording? TryRead(string path)
    {
        if (Directory.Exists(path))
            throw new BadInputException($"{path}: is a folder. Give a file.");
        using var rows = new TextRows(path);
        if (new FileInfo(path).Length == 0)
            throw new BadInputException($"{path}: is empty.");
        if (C3dReader.Recognises(path))
            return C3dReader.Read(path);
        while (rows.Line < TitleLines && rows.ReadHeading())
        {
            if ((TrcHeader.TryRead(rows) ?? QualisysHeader.TryRead(rows) ?? TidyHeader.TryRead(rows)) is { } layout)
                return new FrameRows(rows, layout).Read();
        }

        return Path.GetExtension(path).Equals(".c3d", StringComparison.OrdinalIgnoreCase)
            ? throw new BadInputException($"{path}, byte 2: is not the mark of a C3D file. Export or copy it again.")
            : null;
    }
}
