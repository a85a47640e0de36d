using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Messages;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Recordings.Streams;
using HandLab.Tracking;
using HandLab.Tracking.Media;
using HandLab.Tracking.MotionLab;
using HandLab.Tracking.Stickers;

namespace HandLab.Clinical.Assessing;

/// <summary>Runs a protocol on a user's file, and refuses with a reason when it gives no result.</summary>
internal static class FileAssessment
{
    private const int FramesSearched = 30;

    /// <param name="markers">Null unless the file is a motion laboratory's.</param>
    /// <param name="progress">Told the share of the frames that is done, if the source says how many it has.</param>
    public static (Outcome Outcome, Message[] Notes) Run(
        string path,
        AssessmentPlan plan,
        TrackingOptions options,
        MarkerRoles? markers,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var protocol = plan.Definition;
        var source = markers is null ? FileAnalysis.Open(path, options) : null;
        if (source is null ? !protocol.ServedBy.HasFlag(Sensing.Markers) : !protocol.CanUse(source.Info.Streams))
            throw new BadInputException($"{path}: cannot serve this protocol. {protocol.DescribeNeeds()}");

        options = options with { WristAtStart = plan.WristAtStart, Counts = plan.Counts };
        options = options with
        {
            UseCamera = source is not null && protocol.UsesCamera(source.Info.Streams),
            MeasuresFingers = source is not null && ShowsBareHand(protocol, source, options),
        };
        var result = source is null
            ? SessionResult.Of(MarkerWrist.Analyze(MarkerFile.Read(path), markers!, options.Side, plan.WristAtStart))
            : SessionPipeline.Analyze(
                source,
                FileAnalysis.Reporting(progress, source, options),
                smooth: true,
                cancellation
            );
        var outcome = Outcome.Of(result, plan);
        if (outcome.Failure is { } failure)
        {
            throw new BadInputException(
                $"{path}: {failure} {string.Join(' ', result.SensorFaults.Select(fault => SessionResult.DescribeFault(fault.Key, fault.Value)))}".TrimEnd()
            );
        }

        var frames = result.Hand?.Samples.Count
            ?? (
                result.Wrist is { Palm: not null } wrist ? wrist.Samples.Count(sample => !sample.IsBetweenFrames) : null
            );
        return (
            outcome,
            [.. source is null ? [] : FileAnalysis.DescribeDamage(source, options, frames), .. outcome.Caveats]
        );
    }

    /// <summary>Where a protocol takes either, the hand counts as bare unless six stickers are found in the opening frames.</summary>
    public static bool ShowsBareHand(Protocol protocol, IReadingSource source, TrackingOptions options)
    {
        if (!source.Info.HasColor || !protocol.ServedBy.HasFlag(Sensing.BareHand))
            return false;
        if (!protocol.ServedBy.HasFlag(Sensing.Stickers))
            return true;
        var finder = new StickerFinder(options, source.Info.DepthUnitMetres);
        return !source
            .Read()
            .Where(reading => reading.Stream == StreamNames.Color)
            .Take(FramesSearched)
            .Any(reading =>
            {
                using var frame = CameraFrame.FromJpeg(reading.Time, reading.Payload, null);
                var search = frame.Color is { } image
                    ? finder.Search(image, null, source.Info.CameraFor(image.Width, image.Height))
                    : null;
                return search is { Named: not null } or { SideIsWrong: true };
            });
    }
}
