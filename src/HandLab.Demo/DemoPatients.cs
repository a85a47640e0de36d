using HandLab.Server.Database;
using HandLab.Server.History;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.Server.Uploads;
using HandLab.Simulation;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Demo;

/// <summary>Files the demo's stories as a clinic would.</summary>
internal static class DemoPatients
{
    /// <summary>Adds those that are missing, and returns the one whom the live station shows.</summary>
    public static async Task<Guid> AddAsync(HandLabDb db, DateTimeOffset now, CancellationToken cancellation)
    {
        foreach (var story in DemoStories.All.Append(DemoStories.Live))
        {
            if (await db.Patients.AnyAsync(patient => patient.RecordNumber == story.RecordNumber, cancellation))
                continue;
            var onset = DateOnly.FromDateTime(now.UtcDateTime).AddDays(-7 * story.Weeks);
            var patient = db.Add(
                new Patient { IsDemo = true }.Apply(
                    new(
                        story.Name,
                        story.RecordNumber,
                        null,
                        story.Diagnosis,
                        story.Side,
                        story.Weeks == 0 ? null : onset
                    ),
                    now
                )
            ).Entity;
            await db.SaveChangesAsync(cancellation);
            foreach (var (day, title) in story.Events)
                await db.AddEventAsync(patient.Id, new(onset.AddDays(day), title), now, cancellation);
            foreach (var goal in story.Goals)
                await db.SetGoalAsync(patient.Id, goal, cancellation);
        }

        return (
            await db.Patients.SingleAsync(
                patient => patient.RecordNumber == DemoStories.Live.RecordNumber,
                cancellation
            )
        ).Id;
    }

    /// <summary>Simulates and files the visits that are missing, in turns, so that every patient soon has some.</summary>
    public static async Task RecordVisitsAsync(
        IDbContextFactory<HandLabDb> databases,
        SessionImport import,
        CancellationToken cancellation
    )
    {
        foreach (
            var (story, (number, visit)) in DemoStories
                .All.SelectMany(story => story.Visits.Index().Select(visit => (story, visit)))
                .OrderBy(entry => entry.visit.Index)
        )
        {
            await using var db = await databases.CreateDbContextAsync(cancellation);
            var patient = await db.Patients.SingleOrDefaultAsync(
                patient => patient.RecordNumber == story.RecordNumber && patient.IsDemo,
                cancellation
            );
            if (
                patient?.OnsetDate is not { } onset
                || await db.Sessions.CountAsync(
                    session => session.PatientId == patient.Id && session.StationId == null,
                    cancellation
                ) > number
            )
            {
                continue;
            }

            // A visit starts from the profile that those before it have made.
            while (
                await db.Sessions.AnyAsync(
                    session => session.PatientId == patient.Id && session.State == SessionState.Analysing,
                    cancellation
                )
            )
            {
                await Task.Delay(TimeSpan.FromSeconds(0.5), cancellation);
            }

            var day = onset.AddDays(7 * visit.Week + 2);
            await (
                visit.Scene is null
                    ? import.FromReadingsAsync(patient.Id, new(visit.Side, visit.Readings, day), cancellation)
                    : import.FromSourceAsync(
                        patient.Id,
                        visit.Side,
                        new(visit.Protocol)
                        {
                            Tried = Clinical
                                .Protocols.Protocol.Named(visit.Protocol)
                                .Movements.ToDictionary(movement => movement, _ => true),
                        },
                        new SimulatedRecording(
                            visit.Scene with
                            {
                                Side = visit.Side,
                                Skin = Scene.SkinTones[story.Skin],
                                HandSize = story.HandSize,
                                Seed = 100 * story.Skin + number,
                            }
                        ),
                        day.ToDateTime(new TimeOnly(8 + story.Skin, 5 * number), DateTimeKind.Local).ToUniversalTime(),
                        cancellation
                    )
            );
        }
    }
}
