using HandLab.Clinical.Assessing;
using HandLab.Messages;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Server.Assessments.Early;
using HandLab.Server.Ingest;
using HandLab.Server.Sessions;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy.Profile;
using HandLab.Tracking.Media;
using HandLab.Tracking.MotionLab;

namespace HandLab.Server.Assessments;

/// <summary>Tracks and scores one session's recording.</summary>
/// <param name="progress">Told the share of the recording that is done.</param>
internal sealed class SessionAnalysis(
    Session session,
    RecordingStore recordings,
    TimeProvider time,
    Action<double> progress,
    CancellationToken cancellation
)
{
    /// <param name="known">The hand's profile before this session.</param>
    /// <param name="early">What was tracked during the recording, from the same inputs.</param>
    public Assessment Run(AnatomyBelief known, EarlyAnalysis? early = null) =>
        session.Setup.Markers is { } roles ? FromMarkers(roles)
        : recordings.OpenVideo(session.Id) is { } video ? From(video, known)
        : recordings.Open(session.Id) is { } recording ? From(new RecordingTally(recording), known, early)
        : AssessmentBuilder.Failed(session, FailureCodes.NothingRecorded, time.GetUtcNow());

    private Assessment From(IReadingSource source, AnatomyBelief known, EarlyAnalysis? early = null)
    {
        var (seconds, frames) = (Math.Max(1, (session.EndedAt - session.StartedAt)?.TotalSeconds ?? 0), 0);
        double Done() =>
            source is RecordingTally tally
                ? tally.Seconds / seconds
                : frames / ((source as VideoRecording)?.Video?.DeclaredFrameCount ?? double.PositiveInfinity);
        var options = known.StartFrom(session.TrackingOptions) with
        {
            Progress = count =>
            {
                frames = count;
                progress(Math.Min(1, Done()));
            },
        };
        var result = early?.Complete(source, options.Progress, cancellation)
            ?? SessionPipeline.Analyze(source, options, smooth: true, cancellation);
        var outcome = Outcome.Of(result, session.Plan);

        // A profile that does not fit this hand must not shape its angles.
        if (known.Objection(outcome.Anatomy) is not null)
            return From(source, new());
        var (length, counts) = source is RecordingTally read
            ? (read.Seconds, read.Counts)
            : Tally((VideoRecording)source, frames, outcome.Result);
        return AssessmentBuilder.Scored(
            session,
            outcome,
            new(
                length,
                counts,
                [.. FileAnalysis.DescribeDamage(source, options, options.UseCamera ? frames : null)],
                source.Info
            ),
            known,
            time.GetUtcNow()
        );
    }

    private static (double Seconds, IReadOnlyDictionary<string, int> Counts) Tally(
        VideoRecording video,
        int frames,
        SessionResult result
    ) =>
        (
            (
                result.Hand?.Samples.Select(sample => sample.Time)
                ?? result.Wrist?.Samples.Select(sample => sample.Time)
            )?.ToArray()
                is [_, ..] times
                ? times.Max() - times.Min()
                : video.Video?.DeclaredSeconds ?? 0,
            video
                .ImuReadings()
                .CountBy(reading => reading.Stream)
                .Prepend(new(StreamNames.Color, frames))
                .ToDictionary()
        );

    private Assessment FromMarkers(MarkerRoles roles)
    {
        var path = recordings.MarkersOf(session.Id);
        try
        {
            var markers = MarkerFile.Read(path).Called(Uploads.UploadStore.Alias);
            var outcome = Outcome.Of(
                SessionResult.Of(MarkerWrist.Analyze(markers, roles, session.Side, session.Plan.WristAtStart)),
                session.Plan
            );
            return AssessmentBuilder.Scored(
                session,
                outcome,
                new(
                    markers.Times[^1] - markers.Times[0],
                    new Dictionary<string, int> { ["markers"] = markers.Times.Count },
                    [],
                    null
                ),
                new(),
                time.GetUtcNow()
            );
        }
        catch (BadInputException refusal)
        {
            return AssessmentBuilder.Failed(
                session,
                FailureCodes.FileRefused(refusal.Message.Replace(path, Uploads.UploadStore.Alias)),
                time.GetUtcNow()
            );
        }
    }
}
