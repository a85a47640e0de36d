using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Media;

internal static class RecordingSource
{
    public static IReadingSource Open(string path) => Open([path], new());

    /// <summary>Opens whatever kind of recording the paths name. Only IMU exports come in several.</summary>
    /// <param name="places">Where an export's sensors were worn, if not as their names say or forearm then hand.</param>
    public static IReadingSource Open(
        IReadOnlyList<string> paths,
        ImuHints hints,
        IReadOnlyList<ImuPlace>? places = null
    )
    {
        if (paths.FirstOrDefault(path => !Path.Exists(path)) is { } missing)
            throw new BadInputException($"{missing}: no such file or folder. Check the path.");
        if (paths is not [var only] || ImuExport.IsTable(only))
            return ImuTable.Open(paths, hints, places);
        if (Directory.Exists(only))
            return VideoRecording.FromFolder(only, hints) ?? (IReadingSource)ImuTable.Open(paths, hints, places);
        return Path.GetExtension(only).ToLowerInvariant() switch
        {
            ".mcap" => new RecordingReader(only),
            ".c3d" or ".trc" => throw new BadInputException(
                $"{only}: is a marker file. Say where its markers are with --forearm, --hand and --across."
            ),
            _ => VideoRecording.FromVideo(only),
        };
    }
}
