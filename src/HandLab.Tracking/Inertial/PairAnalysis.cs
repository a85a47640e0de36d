using HandLab.Messages;
using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial.Input;
using HandLab.Tracking.Inertial.Paper;
using HandLab.Tracking.Media;

namespace HandLab.Tracking.Inertial;

/// <summary>The orientation of one sensor relative to another, from users' files.</summary>
internal static class PairAnalysis
{
    /// <param name="syncByTap">The two have clocks of their own, and a knock that both felt ties them together.</param>
    public static FileResult Run(
        IReadOnlyList<string> paths,
        bool syncByTap,
        TrackingOptions options,
        bool smooth,
        CancellationToken cancellation
    )
    {
        if (!options.UseImus)
            throw new BadInputException("--use leaves out imu, so there is nothing to analyse.");
        if (options is { PaperUpdates: not PaperUpdates.Both, Method: not TrackingMethod.Paper })
            throw new BadInputException("--updates belongs to the paper's filter. Add --method paper.");
        var (source, files, notes) =
            paths is [var only] && !syncByTap && OpenRecording(only, options) is { } recording
                ? (recording, [only, only], recording.Info.Cautions)
                : OpenExports(paths, syncByTap, options.ImuHints);
        RequirePair(paths[0], source.Info.ImuPlaces.Count());

        var result = SessionPipeline.Analyze(
            source,
            options with
            {
                UseCamera = false,
                MeasuresWrist = false,
            },
            smooth,
            cancellation
        );
        string Name(ImuPlace place) =>
            place == source.Info.ImuPlaces.Min() ? $"{files[0]}: sensor 1" : $"{files[1]}: sensor 2";
        foreach (var (place, fault) in result.SensorFaults)
            throw new BadInputException($"{Name(place)} cannot be used: {fault}");
        var track = result.Joints[0];
        if (!track.Samples.Any(sample => sample.HasEstimate))
        {
            throw new BadInputException(
                $"{paths[0]}: the two sensors have no moment in common. Give their times on one clock, or knock them together and add --sync-by-tap."
            );
        }

        var motionless = result.Motionless.Select(place => CautionCodes.FileSensorMotionless(Name(place)));
        return new(
            track.ToTable(),
            [
                .. notes,
                .. new[] { result.Faults.Describe() }.OfType<Message>(),
                .. motionless,
                .. track.Caveats(subject: "two"),
            ]
        );
    }

    private static IReadingSource? OpenRecording(string path, TrackingOptions options) =>
        Directory.Exists(path) ? VideoRecording.FromFolder(path, options.ImuHints)
        : path.EndsWith(".mcap", StringComparison.OrdinalIgnoreCase) ? RecordingSource.Open(path)
        : null;

    private static (IReadingSource Source, string[] Files, IReadOnlyList<Message> Notes) OpenExports(
        IReadOnlyList<string> paths,
        bool syncByTap,
        ImuHints hints
    )
    {
        var sensors = ImuExport.Read(ImuExport.FilesOf(paths), hints);
        if (
            sensors.Length < 2
            && paths
                .Where(Directory.Exists)
                .FirstOrDefault(folder => ImuExport.Read(ImuExport.FilesOf([folder]), hints).Length == 0)
                is { } barren
        )
        {
            throw new BadInputException(
                $"{barren}: has no sensor's table that can be read. Give its files by name to learn what is wrong with them."
            );
        }

        RequirePair(paths[0], sensors.Length);
        var (first, second) = (sensors[0], sensors[1]);
        if (syncByTap && first.Path == second.Path)
            throw new BadInputException("--sync-by-tap needs two files, one for each clock.");
        if (syncByTap)
        {
            second = second.Retimed(
                TapSync.Match(first.Samples, second.Samples)
                    ?? throw new BadInputException(
                        $"{first.Path}, {second.Path}: no knock was found in both. Start each recording by knocking the two sensors on the table together."
                    )
            );
        }

        sensors = syncByTap ? [first, second] : SensorClocks.Tie(sensors);
        var table = new ImuTable(sensors, [ImuPlace.Forearm, ImuPlace.Hand]);
        var notes = ImuTable
            .NotesOf(sensors, sensor => $"Sensor {sensor + 1}")
            .Select(note => note.Mentions(ImportCodes.ClocksUnsure) ? ImportCodes.TrySyncByTap(note) : note);
        Message[] order = paths.Count == 2 || first.IsTidy ? [] : [ImportCodes.SensorOrder(first.Name, second.Name)];
        return (table, [first.Path, second.Path], [.. order, .. notes]);
    }

    private static void RequirePair(string path, int sensors)
    {
        if (sensors != 2)
        {
            throw new BadInputException(
                sensors < 2
                    ? $"{path}: does not hold two sensors. Give the second sensor's file too, or one table with acc1_, gyr1_, acc2_ and gyr2_ columns."
                    : $"{path}: holds more than one pair of sensors. Give the two sensors' tables."
            );
        }
    }
}
