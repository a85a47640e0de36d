using System.Runtime.CompilerServices;
using HandLab.Server.Access;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Sessions;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.SignalR;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Live;

/// <summary>Streams a session's kinematics to whoever watches it.</summary>
[Authorize(Rules.Read)]
internal sealed class LiveHub(HandLabDb db, LiveFeed feed, ReadTrail reads, TimeProvider time) : Hub
{
    public const string Path = "hubs/live";

    private static readonly TimeSpan Trusted = TimeSpan.FromSeconds(2);

    /// <summary>Each angle from the session's start until now, thinned. It is empty for a session that is not recording.</summary>
    public async Task<LiveAngle[]> Course(Guid sessionId) =>
        await AdmitAsync(sessionId, Context.ConnectionAborted) ? await feed.CourseAsync(sessionId) : [];

    /// <summary>Ends when the session does, or the viewer leaves the care team, and at once for one that is not open.</summary>
    public async IAsyncEnumerable<LiveUpdate> Watch(
        Guid sessionId,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        if (!await AdmitAsync(sessionId, cancellation))
            yield break;
        var checkedAt = time.GetTimestamp();
        await foreach (var update in feed.WatchAsync(sessionId, cancellation))
        {
            if (time.GetElapsedTime(checkedAt) > Trusted)
            {
                if (!await db.Sessions.AnyAsync(session => session.Id == sessionId, cancellation))
                    yield break;
                checkedAt = time.GetTimestamp();
            }

            yield return update;
        }
    }

    private async Task<bool> AdmitAsync(Guid sessionId, CancellationToken cancellation)
    {
        if (
            await db
                .Sessions.Where(Session.IsOpen)
                .Where(session => session.Id == sessionId)
                .Select(session => new { session.PatientId })
                .SingleOrDefaultAsync(cancellation)
            is not { } open
        )
        {
            return false;
        }

        await reads.NoteAsync(db, AuditKind.Read, "Watched a session live", new(open.PatientId, sessionId));
        return true;
    }
}
