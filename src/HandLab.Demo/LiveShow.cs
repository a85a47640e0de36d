using HandLab.Kinematics;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Ingest;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Demo;

/// <summary>Keeps a session running on one station, so that there is always something to watch. Old ones are deleted, or the disk would fill.</summary>
internal sealed class LiveShow(
    IDbContextFactory<HandLabDb> databases,
    StationRegistry stations,
    SessionControl sessions,
    RecordingStore recordings,
    TimeProvider time
)
{
    public const string StationName = "Demo live station";
    private const int SessionsKept = 3;

    private static readonly TimeSpan SessionLength = TimeSpan.FromSeconds(90);

    public async Task RunAsync(Guid patientId, CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        do
        {
            try
            {
                await AdvanceAsync(patientId, cancellation);
            }
            catch (RefusalException)
            {
                // Someone at the dashboard was quicker. The next tick starts from what they did.
            }
        } while (await timer.WaitForNextTickAsync(cancellation));
    }

    private async Task AdvanceAsync(Guid patientId, CancellationToken cancellation)
    {
        if (await DemoStation.FindAsync(stations, StationName, cancellation) is not { IsOnline: true } station)
            return;
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var shown = await db
            .Sessions.Where(session => session.PatientId == patientId && session.StationId == station.Id)
            .NewestFirst()
            .ToListAsync(cancellation);
        if (station.OpenSessionId is null)
        {
            await sessions.StartAsync(
                (await sessions.CreateAsync(new(patientId, Side.Right, station.Id), cancellation)).Id,
                cancellation
            );
        }
        else if (shown is [{ State: SessionState.Ready } waiting, ..])
        {
            await sessions.StartAsync(waiting.Id, cancellation);
        }
        else if (
            shown is [{ State: SessionState.Recording } running, ..]
            && time.GetUtcNow() - running.StartedAt > SessionLength
        )
        {
            await sessions.StopAsync(running.Id, cancellation);
        }

        foreach (var old in shown.Skip(SessionsKept).Where(session => session.State == SessionState.Completed))
        {
            await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
            await db.Sessions.Where(session => session.Id == old.Id).ExecuteDeleteAsync(cancellation);
            await recordings.DeleteAndCommitAsync(db, [old.Id], cancellation);
        }
    }
}
