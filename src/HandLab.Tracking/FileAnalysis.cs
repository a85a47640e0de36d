using HandLab.Messages;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Tables;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Media;
using HandLab.Tracking.MotionLab;

namespace HandLab.Tracking;

/// <param name="Notes">What a reader must know before trusting the table.</param>
internal sealed record FileResult(ResultTable Table, IReadOnlyList<Message> Notes);

/// <summary>Analyses users' files, and refuses with a reason when they give no result.</summary>
internal static class FileAnalysis
{
    public static FileResult Wrist(string path, TrackingOptions options, bool smooth, CancellationToken cancellation)
    {
        var source = Open(path, options);
        if (options.Method == TrackingMethod.Paper && !(source.Info.HasColor && options.UseCamera))
        {
            throw new BadInputException(
                $"{path}: the paper's wrist method needs colour frames. Leave out --method paper to measure with IMUs alone."
            );
        }

        var result = SessionPipeline.Analyze(source, options, smooth, cancellation);
        if (result.Wrist is not { Failure: null } track)
        {
            var cause = (
                result.Wrist?.Failure ?? result.Caveats().FirstOrDefault(_ => result.SensorFaults.Count > 0)
            )?.ToString()
                ?? "the wrist needs colour frames, or IMUs on the forearm and the hand. The source, or --use, gives neither.";
            throw new BadInputException($"{path}: {cause}");
        }

        track = track with { Samples = [.. track.Samples.Where(sample => !sample.IsBetweenFrames)] };
        return new(track.ToTable(), Notes(source, options, result, track.Palm is null ? null : track.Samples.Count));
    }

    public static FileResult Wrist(string path, MarkerRoles roles, Kinematics.Side side) =>
        MarkerWrist.Analyze(MarkerFile.Read(path), roles, side) switch
        {
            { Failure: { } failure } => throw new BadInputException($"{path}: {failure}"),
            var track => new(track.ToTable(), [.. track.Caveats]),
        };

    /// <param name="progress">Told the share of the frames that is done, if the source says how many it has.</param>
    public static FileResult Hand(
        string path,
        TrackingOptions options,
        bool smooth,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var source = Open(path, options);
        if (!source.Info.HasColor || !options.UseCamera)
            throw new BadInputException($"{path}: the fingers need colour frames. The source, or --use, gives none.");
        options = Reporting(progress, source, options with { MeasuresFingers = true, MeasuresWrist = false });
        var result = SessionPipeline.Analyze(source, options, smooth, cancellation);
        return new(
            result.Hand!.ToTable(),
            Notes(source, options, result with { Joints = [] }, result.Hand.Samples.Count)
        );
    }

    public static FileResult Stills(
        string folder,
        TrackingOptions options,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        if (options.Method == TrackingMethod.Paper || !options.UseCamera)
        {
            throw new BadInputException(
                "--stills needs the default method and colour: the paper's method follows a moving hand."
            );
        }

        var track = Photographs.Analyze(folder, options, progress, cancellation);
        return new(track.ToTable(), [.. track.Caveats.Union(track.Notes)]);
    }

    public static TrackingOptions Reporting(Action<double> progress, IReadingSource source, TrackingOptions options) =>
        (source as VideoRecording)?.Video?.DeclaredFrameCount is { } total
            ? options with
            {
                Progress = done => progress((double)done / total),
            }
            : options;

    public static IReadingSource Open(string path, TrackingOptions options)
    {
        var opened = RecordingSource.Open([path], options.ImuHints);
        return opened is RecordingReader recording ? new RecordingTally(recording) : opened;
    }

    /// <param name="frames">How many were tracked; null if the result is not the camera's.</param>
    public static IEnumerable<Message> DescribeDamage(IReadingSource source, TrackingOptions options, int? frames)
    {
        var loss =
            source is VideoRecording { Video.DeclaredFrameCount: { } declared } && frames < 0.98 * declared - 2
                ? CautionCodes.FramesUndecoded(declared, frames.Value)
                : (source as RecordingTally)?.DescribeLoss();
        var mismatch =
            source is VideoRecording { DepthFrameCount: { } depthFrames }
            && options.UseDepth
            && frames is not null
            && depthFrames != frames
                ? CautionCodes.DepthFrameCount(depthFrames, frames.Value)
                : null;
        return new[] { loss, mismatch }.OfType<Message>().Concat(source.Info.Cautions);
    }

    private static Message[] Notes(IReadingSource source, TrackingOptions options, SessionResult result, int? frames) =>
        [
            .. DescribeDamage(source, options, frames),
            .. new[] { result.Faults.Describe() }.OfType<Message>(),
            .. result.Caveats(),
        ];
}
