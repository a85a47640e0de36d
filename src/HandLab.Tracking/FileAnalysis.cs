using HandLab.Recordings;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Tables;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Media;

namespace HandLab.Tracking;

/// <param name="Notes">What a reader must know before trusting the table.</param>
internal sealed record FileResult(ResultTable Table, IReadOnlyList<string> Notes);

/// <summary>Analyses users' files, and refuses with a reason when they give no result.</summary>
internal static class FileAnalysis
{
    public static FileResult Wrist(string path, TrackingOptions options, bool smooth, CancellationToken cancellation)
    {
        var opened = RecordingSource.Open(path);
        if (!opened.Info.HasColor || !options.UseCamera)
            throw new BadInputException($"{path}: sticker tracking needs colour frames, and {(options.UseCamera ? "this source has none" : "--use leaves them out")}.");
        var source = opened is RecordingReader recording ? new RecordingTally(recording) : opened;
        var result = SessionPipeline.Analyze(source, options with { UseImus = false }, smooth, cancellation);
        var track = result.Wrist!;
        if (track.Failure is not null)
            throw new BadInputException($"{path}: {track.Failure}");
        var loss = source is VideoRecording { Video.DeclaredFrameCount: { } declared } && track.Samples.Count < 0.98 * declared - 2
            ? $"The video declares {declared} frames, but only {track.Samples.Count} could be decoded. It may be cut off or damaged."
            : (source as RecordingTally)?.DescribeLoss();
        return new(track.ToTable(), [.. new[] { loss, result.Faults.Describe() }.OfType<string>(), .. track.Caveats]);
    }

    public static FileResult Imu(string path, string? secondPath, TrackingOptions options, bool smooth, CancellationToken cancellation)
    {
        if (!options.UseImus)
            throw new BadInputException("--use leaves out imu, so there is nothing to analyse.");
        var source = secondPath is not null ? new TablePair(new(path, ImuPlace.Forearm), new(secondPath, ImuPlace.Hand))
            : Directory.Exists(path) || path.EndsWith(".mcap", StringComparison.OrdinalIgnoreCase) ? RecordingSource.Open(path)
            : new ImuTable(path, ImuPlace.Forearm, ImuPlace.Hand);
        var result = SessionPipeline.Analyze(source, options with { UseCamera = false }, smooth, cancellation);
        if (result.Joints is not [var track])
        {
            throw new BadInputException(result.Joints.Count == 0
                ? $"{path}: does not hold two sensors. Give the second sensor's file too, or one table with acc1_, gyr1_, acc2_ and gyr2_ columns."
                : $"{path}: holds more than one pair of sensors. Give the two sensors' tables.");
        }

        if (track.Samples.All(sample => sample.Status != JointStatus.Tracked))
            throw new BadInputException($"{path}: the two sensors have no moment in common. Check that their t_s columns are in seconds on the same clock.");
        return new(track.ToTable(), [.. new[] { result.Faults.Describe() }.OfType<string>()]);
    }

    private sealed record TablePair(ImuTable First, ImuTable Second) : IReadingSource
    {
        public SourceInfo Info => new(SourceKind.Replay, [.. First.Info.Streams, .. Second.Info.Streams]);

        public IEnumerable<Reading> Read() => Timeline.Merge([First.Read(), Second.Read()]);
    }
}
