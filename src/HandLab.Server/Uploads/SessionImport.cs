using HandLab.Clinical.Assessing;
using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Markers;
using HandLab.Recordings.Streams;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Ingest;
using HandLab.Server.Patients;
using HandLab.Server.Privacy;
using HandLab.Server.Sessions;
using HandLab.Tracking.Media;
using HandLab.Tracking.MotionLab;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Uploads;

/// <param name="Markers">Needed for a marker file.</param>
/// <param name="RecordedOn">Null for today.</param>
public sealed record ImportRequest(
    Guid UploadId,
    Side? Side,
    string Protocol = AssessmentPlan.Free,
    MarkerRoles? Markers = null,
    DateOnly? RecordedOn = null,
    bool IsPassive = false,
    bool IsMirrored = false
)
{
    /// <summary>Where each of the upload's sensors was worn, in their order. Null takes it from their names.</summary>
    public IReadOnlyList<string?>? Places { get; init; }

    public ImuHints? Hints { get; init; }
}

/// <param name="MeasuredOn">Null for today.</param>
/// <param name="IsPassive">The therapist moved the joints whose angles are given.</param>
public sealed record ReadingsRequest(
    Side? Side,
    IReadOnlyList<TypedReading?>? Readings,
    DateOnly? MeasuredOn = null,
    bool IsPassive = false
);

/// <summary>Files what was measured away from a station as a patient's session.</summary>
internal sealed class SessionImport(
    IDbContextFactory<HandLabDb> databases,
    UploadStore uploads,
    RecordingStore recordings,
    SessionControl sessions,
    TimeProvider time
)
{
    public async Task<SessionView> FromUploadAsync(
        Guid patientId,
        ImportRequest request,
        CancellationToken cancellation
    )
    {
        var (session, start) = (
            await NewAsync(patientId, request.Side, SourceKind.Upload, request.RecordedOn, cancellation),
            Moment(request.RecordedOn)
        );
        var (plan, setup) = (
            new AssessmentPlan(request.Protocol) { IsPassive = request.IsPassive },
            new SensorSetup { IsMirrored = request.IsMirrored, Markers = request.Markers }
        );
        var filed = await FileAsync(
            session,
            start,
            uploads.ReadAsync(
                request.UploadId,
                request.Hints ?? new(),
                upload =>
                    upload switch
                    {
                        { Markers: var (path, markers) } => Keep(session, plan, setup, path, markers),
                        { Video: var (path, _) } => Keep(
                            session,
                            plan,
                            setup,
                            path,
                            upload.Imus(request.Places),
                            start,
                            cancellation
                        ),
                        _ => Keep(
                            session,
                            plan,
                            setup,
                            (IReadingSource?)upload.Recording ?? upload.Imus(request.Places)!,
                            start,
                            cancellation
                        ),
                    },
                cancellation
            )
        );
        uploads.Discard(request.UploadId);
        return filed;
    }

    public async Task<SessionView> FromSourceAsync(
        Guid patientId,
        Side side,
        AssessmentPlan plan,
        IReadingSource source,
        DateTimeOffset start,
        CancellationToken cancellation
    )
    {
        var session = await NewAsync(patientId, side, SourceKind.Upload, null, cancellation);
        return await FileAsync(
            session,
            start,
            Task.Run(() => Keep(session, plan, new(), source, start, cancellation), cancellation)
        );
    }

    public async Task<SessionView> FromReadingsAsync(
        Guid patientId,
        ReadingsRequest request,
        CancellationToken cancellation
    )
    {
        var session = await NewAsync(patientId, request.Side, SourceKind.Typed, request.MeasuredOn, cancellation);
        session.Type(request.Readings, request.IsPassive);
        return await sessions.FileAsync(session, Moment(request.MeasuredOn), TimeSpan.Zero);
    }

    /// <summary>Files that got no session are deleted, since no erasure would find them. The upload stays, for another try.</summary>
    private async Task<SessionView> FileAsync(Session session, DateTimeOffset start, Task<TimeSpan> keeping)
    {
        try
        {
            return await sessions.FileAsync(session, start, await keeping);
        }
        catch
        {
            recordings.Delete(session.Id);
            throw;
        }
    }

    private async Task<Session> NewAsync(
        Guid patientId,
        Side? side,
        SourceKind source,
        DateOnly? day,
        CancellationToken cancellation
    )
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var patient = await db.GetPatientAsync(patientId, cancellation);
        if (source != SourceKind.Typed)
            await db.RequireNoRefusalAsync(patientId, cancellation);
        return day < patient.BirthDate
            ? throw RefusalException.Invalid("That date is before the patient's birth.")
            : new()
            {
                PatientId = patient.Id,
                Side = side ?? throw RefusalException.Invalid("Choose the left or the right hand."),
                Source = source,
            };
    }

    /// <summary>Another day has no time of its own, and noon keeps it that day in nearly every zone.</summary>
    private DateTimeOffset Moment(DateOnly? day) =>
        day is not { } date || date == DateOnly.FromDateTime(time.GetLocalNow().DateTime)
            ? time.GetUtcNow()
            : UserText
                .Past(date, "date", time.GetUtcNow())
                .ToDateTime(new(12, 0), DateTimeKind.Local)
                .ToUniversalTime();

    private TimeSpan Keep(Session session, AssessmentPlan plan, SensorSetup setup, string path, MarkerRecording markers)
    {
        // A choice of markers that cannot work is refused while it can still be changed.
        MarkerWrist.Analyze(
            markers,
            setup.Markers ?? throw RefusalException.Invalid("Say which markers are on the forearm and the hand."),
            session.Side
        );
        session.Prepare(plan, setup);
        File.Copy(path, recordings.MarkersOf(session.Id));
        return TimeSpan.FromSeconds(Math.Max(0, markers.Times[^1] - markers.Times[0]));
    }

    /// <summary>A video is kept as it came: as JPEG frames it would be ten times the size.</summary>
    private TimeSpan Keep(
        Session session,
        AssessmentPlan plan,
        SensorSetup setup,
        string videoPath,
        ImuTable? imus,
        DateTimeOffset start,
        CancellationToken cancellation
    )
    {
        var video = VideoRecording.FromVideo(videoPath, imus);
        Prepare(session, plan, setup, video);
        var length = imus is null ? TimeSpan.Zero : recordings.Import(session.Id, imus, start, cancellation);
        File.Copy(videoPath, recordings.VideoOf(session.Id));
        return video.Video?.DeclaredSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : length;
    }

    private TimeSpan Keep(
        Session session,
        AssessmentPlan plan,
        SensorSetup setup,
        IReadingSource source,
        DateTimeOffset start,
        CancellationToken cancellation
    )
    {
        Prepare(session, plan, setup, source);
        return recordings.Import(session.Id, source, start, cancellation);
    }

    private static void Prepare(Session session, AssessmentPlan plan, SensorSetup setup, IReadingSource source)
    {
        (session.Streams, session.Source) = (
            [.. source.Info.Streams],
            source.Info.Kind == SourceKind.Simulator ? SourceKind.Simulator : SourceKind.Upload
        );
        session.Prepare(
            plan,
            setup with
            {
                Subject = FileAssessment.ShowsBareHand(plan.Definition, source, new(session.Side))
                    ? Subject.Fingers
                    : Subject.Wrist,
            }
        );
    }
}
