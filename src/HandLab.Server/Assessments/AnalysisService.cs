using System.Threading.Channels;
using HandLab.Recordings.Wire;
using HandLab.Server.Access;
using HandLab.Server.Calibrations;
using HandLab.Server.Database;
using HandLab.Server.Hands;
using HandLab.Server.Hosting;
using HandLab.Server.Ingest;
using HandLab.Server.Sessions;
using HandLab.Tracking.Anatomy.Profile;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Assessments;

/// <summary>
/// Analyses the sessions that wait for it. The queue is the sessions' own state, and an assessment is stored in the same
/// transaction that ends the wait, so a crash repeats the work but never loses or doubles a result.
/// </summary>
internal sealed partial class AnalysisService(IServiceProvider services, RecordingStore recordings, TimeProvider time, ILogger<AnalysisService> log)
    : BackgroundService
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(5);

    private readonly Channel<bool> _wakeUps = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private volatile Tuple<Guid, double>? _progress;

    /// <summary>From 0 to 1; null unless that session's frames are being analysed now.</summary>
    public double? ProgressOf(Guid sessionId) => _progress is var (id, share) && id == sessionId ? share : null;

    public void Wake() => _wakeUps.Writer.TryWrite(true);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                if (!await AnalyseNextAsync(stoppingToken))
                    await SleepAsync(stoppingToken);
            }
            catch (DbUpdateConcurrencyException)
            {
                // More data or another set-up arrived during the analysis. The session still waits, and is taken again.
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogRetry(error);
                await Task.Delay(RetryPause, time, stoppingToken);
            }
        }
    }

    /// <summary>It also wakes by itself: a connection that breaks just as a session is saved leaves nobody to wake it.</summary>
    private async Task SleepAsync(CancellationToken cancellation)
    {
        using var alarm = time.CreateTimer(_ => Wake(), null, RetryPause, Timeout.InfiniteTimeSpan);
        await _wakeUps.Reader.ReadAsync(cancellation);
    }

    /// <summary>The latest first: that is the one that a therapist is waiting for.</summary>
    private async Task<bool> AnalyseNextAsync(CancellationToken cancellation)
    {
        await using var scope = services.CreateServerScope();
        var (db, began) = (scope.ServiceProvider.GetRequiredService<HandLabDb>(), time.GetTimestamp());
        if (await db.Sessions.Where(session => session.State == SessionState.Analysing).OrderByDescending(session => session.EndedAt).FirstOrDefaultAsync(cancellation) is not { } next)
            return false;
        var known = await ProfileHistory.BeforeAsync(db, next, next.StartedAt.GetValueOrDefault(), cancellation);
        var result = await Task.Factory.StartNew(() => Analyse(next, known, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        await db.SupersedeAsync(next.Id, cancellation);
        db.Add(result);
        next.Complete();
        _progress = null;
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        Monitoring.AnalysisSeconds.Record(time.GetElapsedTime(began).TotalSeconds);
        return true;
    }

    /// <summary>An assessment or a calibration, whichever the session was for.</summary>
    private object Analyse(Session session, AnatomyBelief known, CancellationToken cancellation)
    {
        var isAssessment = session.Purpose == SessionPurpose.Assessment;
        try
        {
            return isAssessment
                ? new SessionAnalysis(session, recordings, time, share => _progress = new(session.Id, share), cancellation).Run(known)
                : CalibrationBuilder.Analyse(session, recordings.Open(session.Id), cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            LogFailure(error, session.Id);
            Monitoring.FailedAnalyses.Add(1);
            return isAssessment
                ? AssessmentBuilder.Failed(session, "The analysis failed. The recording is kept, and the server's log has the cause.", time.GetUtcNow())
                : CalibrationBuilder.Analyse(session, null, cancellation);
        }
    }

    [LoggerMessage(LogLevel.Error, "The analysis of session {SessionId} failed")]
    private partial void LogFailure(Exception error, Guid sessionId);

    [LoggerMessage(LogLevel.Warning, "Analyses are waiting for the database")]
    private partial void LogRetry(Exception error);
}
