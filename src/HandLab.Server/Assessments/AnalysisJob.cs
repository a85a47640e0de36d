using HandLab.Messages;
using HandLab.Recordings.Wire;
using HandLab.Server.Access;
using HandLab.Server.Assessments.Early;
using HandLab.Server.Calibrations;
using HandLab.Server.Database;
using HandLab.Server.Hands;
using HandLab.Server.Hosting;
using HandLab.Server.Ingest;
using HandLab.Server.Sessions;
using HandLab.Tracking.Anatomy.Profile;
using Microsoft.EntityFrameworkCore;
using Quartz;

namespace HandLab.Server.Assessments;

/// <summary>
/// Analyses one revision of a session. The result is stored in the transaction that ends the session's wait, and only if the session is
/// unchanged, so a job that runs twice repeats the work but never doubles a result.
/// </summary>
internal sealed partial class AnalysisJob(
    IServiceProvider services,
    AnalysisQueue queue,
    EarlyAnalyses earlyAnalyses,
    RecordingStore recordings,
    TimeProvider time,
    ILogger<AnalysisJob> log
) : IJob
{
    public static JobKey KeyOf(Guid sessionId, int revision) => new($"{revision}", $"{sessionId}");

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var (sessionId, revision) = (Guid.Parse(context.JobDetail.Key.Group), int.Parse(context.JobDetail.Key.Name));
        try
        {
            await CompleteAsync(
                sessionId,
                revision,
                (session, known) => Analyse(session, known, cancellationToken),
                cancellationToken
            );
        }
        catch (Exception error)
            when (error is not (DbUpdateConcurrencyException or OperationCanceledException)
                && !HandLabDb.IsOutage(error)
            )
        {
            // A result that cannot be stored would fail the same way at every new job.
            await CompleteAsync(
                sessionId,
                revision,
                (session, _) => Fail(session, error, cancellationToken),
                cancellationToken
            );
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // The session changed meanwhile, or could not be saved. If it still waits, it gets a new job.
        }
        finally
        {
            queue.Forget(sessionId);
        }
    }

    private async Task CompleteAsync(
        Guid sessionId,
        int revision,
        Func<Session, AnatomyBelief, object> analyse,
        CancellationToken cancellation
    )
    {
        await using var scope = services.CreateServerScope();
        var (db, began) = (scope.ServiceProvider.GetRequiredService<HandLabDb>(), time.GetTimestamp());
        if (
            await db.Sessions.SingleOrDefaultAsync(
                session =>
                    session.Id == sessionId && session.Revision == revision && session.State == SessionState.Analysing,
                cancellation
            )
            is not { } waiting
        )
        {
            return;
        }

        var known = await ProfileHistory.BeforeAsync(db, waiting, waiting.StartedAt.GetValueOrDefault(), cancellation);
        var result = await Task.Factory.StartNew(
            () => analyse(waiting, known),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        // The session's row goes first, so that of two runs the second stops there.
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        waiting.Complete();
        await db.SaveChangesAsync(cancellation);
        await db.SupersedeAsync(sessionId, cancellation);
        if (result is Assessment assessment)
            await db.InheritDecisionsAsync(assessment, waiting, cancellation);
        db.Add(result);
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        Monitoring.AnalysisSeconds.Record(time.GetElapsedTime(began).TotalSeconds);
    }

    /// <summary>An assessment or a calibration, whichever the session was for.</summary>
    private object Analyse(Session session, AnatomyBelief known, CancellationToken cancellation)
    {
        if (session.Purpose != SessionPurpose.Assessment)
            return CalibrationBuilder.Analyse(session, recordings.Open(session.Id), cancellation);
        using var early = earlyAnalyses.Take(session, known);
        var analysis = new SessionAnalysis(
            session,
            recordings,
            time,
            share => queue.Report(session.Id, share),
            cancellation
        );
        return analysis.Run(known, early);
    }

    private object Fail(Session session, Exception error, CancellationToken cancellation)
    {
        LogFailure(error, session.Id);
        Monitoring.FailedAnalyses.Add(1);
        return session.Purpose == SessionPurpose.Assessment
            ? AssessmentBuilder.Failed(session, FailureCodes.AnalysisFailed, time.GetUtcNow())
            : CalibrationBuilder.Analyse(session, null, cancellation);
    }

    [LoggerMessage(LogLevel.Error, "The analysis of session {SessionId} failed")]
    private partial void LogFailure(Exception error, Guid sessionId);
}
