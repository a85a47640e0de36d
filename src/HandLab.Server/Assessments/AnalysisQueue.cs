using System.Collections.Concurrent;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Replicas;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;
using Quartz;

namespace HandLab.Server.Assessments;

/// <param name="Share">From 0 to 1.</param>
internal sealed record AnalysisProgress(double Share);

/// <summary>
/// Gives each session that waits for its analysis a job in Quartz, which runs it on one server or worker, and on another if that one dies.
/// The sessions' own state is the truth, so the jobs can always be made again from it.
/// </summary>
internal sealed class AnalysisQueue : Chore
{
    /// <summary>Quartz's tables. A backup leaves them out, and a Quartz whose tables differ gets another name.</summary>
    public const string Schema = "jobs";

    // Every job is due at the same moment, so that its priority decides.
    private static readonly DateTimeOffset Due = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly ConcurrentDictionary<Guid, AnalysisProgress> _progress = [];
    private readonly Func<Guid, Task<AnalysisProgress?>> _askProgress;
    private readonly ServerOptions _options;
    private IScheduler? _scheduler;

    public AnalysisQueue(IServiceProvider services, ServerOptions options, Peers peers)
        : base(services, TimeSpan.FromSeconds(5)) =>
        (_options, _askProgress) = (
            options,
            peers.Question<Guid, AnalysisProgress>("progress", _progress.GetValueOrDefault)
        );

    public static void AddEngine(IServiceCollection services, string connectionString, bool isAlone) =>
        services.AddQuartz(quartz =>
        {
            // A server on its own keeps its name, and so takes back at once what it was doing when it was killed.
            quartz.ConfigureScheduler(scheduler =>
                (
                    scheduler.InstanceName,
                    scheduler.InstanceId,
                    scheduler.IdleWaitTime,
                    scheduler.ShutdownJobInterruption
                ) = (
                    "analysis",
                    isAlone ? "server" : $"{Environment.MachineName} {Guid.NewGuid()}",
                    TimeSpan.FromSeconds(isAlone ? 10 : 1),
                    ShutdownJobInterruption.Always
                )
            );
            quartz.UseDefaultThreadPool(Math.Clamp(Environment.ProcessorCount / 2, 1, 4));
            quartz.UsePersistentStore(store =>
            {
                store.UsePostgres(Npgsql.NpgsqlFactory.Instance, connectionString);
                store.ProvisionSchema();
                store.ConfigureStore(tables =>
                    (tables.TablePrefix, tables.DbRetryInterval, tables.RecoverFiringsCancelledByShutdown) = (
                        $"{Schema}.qrtz_",
                        TimeSpan.FromSeconds(2),
                        true
                    )
                );
                store.UseClustering(cluster =>
                    (cluster.CheckinInterval, cluster.CheckinMisfireThreshold) = (
                        TimeSpan.FromSeconds(4),
                        TimeSpan.FromSeconds(8)
                    )
                );
            });
        });

    /// <summary>Null unless that session's frames are being analysed now.</summary>
    public Task<AnalysisProgress?> ProgressOfAsync(Guid sessionId) => _askProgress(sessionId);

    public void Report(Guid sessionId, double share) => _progress[sessionId] = new(share);

    public void Forget(Guid sessionId) => _progress.TryRemove(sessionId, out _);

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (_scheduler is not null)
            await _scheduler.Shutdown(waitForJobsToComplete: true, cancellationToken);
    }

    protected override async Task RunAsync(IServiceProvider scope, CancellationToken cancellation)
    {
        var db = scope.GetRequiredService<HandLabDb>();
        var scheduler = _scheduler ??= await StartEngineAsync(scope, cancellation);
        var waiting = await db
            .Sessions.Where(session => session.State == SessionState.Analysing)
            .Select(session => new
            {
                session.Id,
                session.Revision,
                session.EndedAt,
            })
            .ToListAsync(cancellation);
        HashSet<JobKey> queued =
            waiting.Count == 0 ? [] : [.. await scheduler.GetJobKeys(GroupMatcher<JobKey>.AnyGroup(), cancellation)];
        foreach (
            var (key, endedAt) in waiting
                .Select(session => (Key: AnalysisJob.KeyOf(session.Id, session.Revision), session.EndedAt))
                .Where(job => !queued.Contains(job.Key))
        )
        {
            try
            {
                // The latest first: that is the one that a therapist is waiting for.
                await scheduler.ScheduleJob(
                    JobBuilder.Create<AnalysisJob>().WithIdentity(key).RequestRecovery().Build(),
                    TriggerBuilder
                        .Create()
                        .StartAt(Due)
                        .WithPriority(int.CreateSaturating((endedAt - Due).GetValueOrDefault().TotalSeconds))
                        .WithSimpleSchedule(once =>
                            once.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)
                        )
                        .Build(),
                    cancellationToken: cancellation
                );
            }
            catch (ObjectAlreadyExistsException)
            {
                // Another server was first.
            }
        }
    }

    private async Task<IScheduler> StartEngineAsync(IServiceProvider scope, CancellationToken cancellation)
    {
        await using var turn = await scope.GetRequiredService<StartingTurn>().TakeAsync(cancellation);
        await scope
            .GetRequiredService<HandLabDb>()
            .Database.ExecuteSqlRawAsync($"CREATE SCHEMA IF NOT EXISTS {Schema}", cancellation);
        var scheduler = await scope.GetRequiredService<ISchedulerFactory>().GetScheduler(cancellation);
        if (_options.Analyses)
            await scheduler.Start(cancellation);
        return scheduler;
    }
}
