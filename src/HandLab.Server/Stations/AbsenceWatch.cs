using HandLab.Server.Database;
using HandLab.Server.Home;
using HandLab.Server.Hosting;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Stations;

/// <summary>A page can be closed at any moment, and nobody may be there to end its session. This does, and stops any session that runs on.</summary>
internal sealed class AbsenceWatch(IServiceProvider services) : Chore(services, Round)
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(10),
        AtHome = TimeSpan.FromMinutes(3),
        InClinic = TimeSpan.FromMinutes(30);

    private long? _firstRound;

    protected override async Task RunAsync(IServiceProvider scope, CancellationToken cancellation)
    {
        // After a restart, pages get time to come back.
        if (Time.GetElapsedTime(_firstRound ??= Time.GetTimestamp()) < 1.5 * Round)
            return;
        var (db, sessions, now) = (
            scope.GetRequiredService<HandLabDb>(),
            scope.GetRequiredService<SessionControl>(),
            Time.GetUtcNow()
        );
        foreach (
            var session in await db
                .Sessions.AsNoTracking()
                .Include(session => session.Station)
                .Where(Session.IsOpen)
                .ToListAsync(cancellation)
        )
        {
            var isHome = session.Station?.Kind == StationKind.Home;
            if (
                session.Station is { Kind: not StationKind.Agent } page
                && now - page.LastSeenAt > (isHome ? AtHome : InClinic)
            )
            {
                await sessions.AbandonAsync(session, cancellation);
            }
            else if (
                session.State == SessionState.Recording
                && now - session.StartedAt > (isHome ? HomeLink.LongestRecording : Recordings.Limits.SessionLength)
            )
            {
                await sessions.StopAsync(session.Id, cancellation);
            }
        }
    }
}
