using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Home;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Stations;

/// <summary>A page can be closed at any moment, and nobody may be there to end its session. This does, and stops one that runs on.</summary>
internal sealed partial class AbsenceWatch(IServiceProvider services, TimeProvider time, ILogger<AbsenceWatch> log) : BackgroundService
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(20), AtHome = TimeSpan.FromMinutes(3), InClinic = TimeSpan.FromMinutes(30);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Round, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await LookAsync(time.GetUtcNow(), stoppingToken);
            }
            catch (RefusalException)
            {
                // Someone else changed a session first. The next round sees its new state.
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailure(error);
            }
        }
    }

    private async Task LookAsync(DateTimeOffset now, CancellationToken cancellation)
    {
        await using var scope = services.CreateServerScope();
        var (db, sessions) = (scope.ServiceProvider.GetRequiredService<HandLabDb>(), scope.ServiceProvider.GetRequiredService<SessionControl>());
        foreach (var session in await db.Sessions.AsNoTracking().Include(session => session.Station).Where(Session.IsOpen).Where(session => session.Station!.Kind != StationKind.Agent).ToListAsync(cancellation))
        {
            var isHome = session.Station!.Kind == StationKind.Home;
            if (now - session.Station.LastSeenAt > (isHome ? AtHome : InClinic))
                await sessions.AbandonAsync(session, cancellation);
            else if (session.State == SessionState.Recording && now - session.StartedAt > (isHome ? HomeLink.LongestRecording : Recordings.Limits.SessionLength))
                await sessions.StopAsync(session.Id, cancellation);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Sessions of closed pages could not be ended")]
    private partial void LogFailure(Exception error);
}
