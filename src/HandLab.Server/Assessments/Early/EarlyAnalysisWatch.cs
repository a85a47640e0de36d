using System.Collections.Concurrent;
using HandLab.Recordings.Wire;
using HandLab.Server.Database;
using HandLab.Server.Hands;
using HandLab.Server.Hosting;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Assessments.Early;

/// <summary>
/// Starts an early analysis for the guided bare-hand sessions that are sent to this server, and drops it when no job
/// is going to take it.
/// </summary>
internal sealed class EarlyAnalysisWatch(IServiceProvider services, EarlyAnalyses analyses, ServerOptions options)
    : Chore(services, TimeSpan.FromSeconds(1))
{
    // A station that has sent nothing for this long is lost, or sends to another server.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<Guid, long> _heardAt = [];

    /// <summary>Notes that a session's recording has grown. Never waits.</summary>
    public void Notice(Session session)
    {
        var isGuided = session.Purpose == SessionPurpose.Assessment && session.Plan.Definition.Steps.Count > 0;
        if (!options.Analyses || !isGuided || !session.Setup.IsFingers || session.EndReason is not null)
            return;
        if (_heardAt.TryAdd(session.Id, Time.GetTimestamp()))
            Wake();
        else
            _heardAt[session.Id] = Time.GetTimestamp();
    }

    protected override async Task RunAsync(IServiceProvider scope, CancellationToken cancellation)
    {
        if (_heardAt.IsEmpty)
            return;
        Guid[] heard = [.. _heardAt.Keys];
        var db = scope.GetRequiredService<HandLabDb>();
        var sessions = await db
            .Sessions.AsNoTracking()
            .Where(session => heard.Contains(session.Id))
            .OrderBy(session => session.StartedAt)
            .ToListAsync(cancellation);
        var wanted = sessions.FindAll(IsWanted);
        foreach (var id in heard.Except(wanted.Select(session => session.Id)))
        {
            _heardAt.TryRemove(id, out _);
            analyses.Drop(id);
        }

        foreach (var session in wanted.Where(session => session.EndReason is null && analyses.HasRoomFor(session.Id)))
        {
            var start = session.StartedAt.GetValueOrDefault();
            analyses.Follow(session, await ProfileHistory.BeforeAsync(db, session, start, cancellation));
        }
    }

    private bool IsWanted(Session session) =>
        session.State switch
        {
            SessionState.Recording or SessionState.Stopping => Time.GetElapsedTime(_heardAt[session.Id])
                < LongestSilence,
            SessionState.Analysing => true,
            _ => false,
        };
}
