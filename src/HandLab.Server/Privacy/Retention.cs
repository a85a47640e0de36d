using HandLab.Recordings.Streams;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Ingest;
using HandLab.Server.Sessions;
using HandLab.Server.Uploads;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Privacy;

/// <summary>Deletes video that has been kept as long as the clinic wants, and uploads that nobody filed. Results stay.</summary>
internal sealed class Retention(IServiceProvider services, ClinicSettings settings, RecordingStore recordings)
    : Chore(services, TimeSpan.FromHours(1))
{
    protected override async Task RunAsync(IServiceProvider scope, CancellationToken cancellation)
    {
        scope.GetRequiredService<UploadStore>().DiscardAbandoned();
        var db = scope.GetRequiredService<HandLabDb>();
        while (
            settings.VideoLifetime is { } lifetime
            && await ExpireNextAsync(db, Time.GetUtcNow() - lifetime, cancellation)
        )
        {
            db.ChangeTracker.Clear();
        }
    }

    /// <summary>Age counts from the first analysis, so that an old video which is uploaded today can still be reviewed.</summary>
    private async Task<bool> ExpireNextAsync(HandLabDb db, DateTimeOffset oldest, CancellationToken cancellation)
    {
        var due = db.Sessions.Where(session =>
            session.State == SessionState.Completed
            && session.VideoExpiredAt == null
            && session.Streams.Contains(StreamNames.Color)
            && (
                db.Assessments.Any(made => made.SessionId == session.Id && made.AnalysedAt < oldest)
                || db.Calibrations.Any(made => made.SessionId == session.Id && made.MadeAt < oldest)
            )
        );
        if (await due.OrderBy(session => session.Id).FirstOrDefaultAsync(cancellation) is not { } next)
            return false;
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        next.VideoExpiredAt = Time.GetUtcNow();
        db.Note(AuditKind.Change, "Deleted a video that had expired", new(next.PatientId, next.Id));
        await recordings.DeleteAndCommitAsync(db, [next.Id], cancellation);
        return true;
    }
}
