using HandLab.Recordings.Streams;
using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Ingest;
using HandLab.Server.Sessions;
using HandLab.Server.Uploads;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Privacy;

/// <summary>Deletes video that has been kept as long as the clinic wants, and uploads that nobody filed. Results stay.</summary>
internal sealed partial class Retention(IServiceProvider services, ClinicSettings settings, RecordingStore recordings, UploadStore uploads, TimeProvider time, ILogger<Retention> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromHours(1), time);
        do
        {
            try
            {
                uploads.DiscardAbandoned();
                while (settings.VideoLifetime is { } lifetime && await ExpireNextAsync(time.GetUtcNow() - lifetime, stoppingToken))
                    stoppingToken.ThrowIfCancellationRequested();
            }
            catch (RefusalException)
            {
                // A backup is running. The next round goes on.
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailure(error);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    /// <summary>Age counts from the first analysis, so that an old video which is uploaded today can still be reviewed.</summary>
    private async Task<bool> ExpireNextAsync(DateTimeOffset oldest, CancellationToken cancellation)
    {
        await using var scope = services.CreateServerScope();
        var db = scope.ServiceProvider.GetRequiredService<HandLabDb>();
        var due = db.Sessions.Where(session => session.State == SessionState.Completed && session.VideoExpiredAt == null && session.Streams.Contains(StreamNames.Color)
            && (db.Assessments.Any(made => made.SessionId == session.Id && made.AnalysedAt < oldest) || db.Calibrations.Any(made => made.SessionId == session.Id && made.MadeAt < oldest)));
        if (await due.OrderBy(session => session.Id).FirstOrDefaultAsync(cancellation) is not { } next)
            return false;
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        next.VideoExpiredAt = time.GetUtcNow();
        db.Note(AuditKind.Change, "Deleted a video that had expired", new(next.PatientId, next.Id));
        await recordings.DeleteAndCommitAsync(db, [next.Id], cancellation);
        return true;
    }

    [LoggerMessage(LogLevel.Warning, "Expired video could not be deleted")]
    private partial void LogFailure(Exception error);
}
