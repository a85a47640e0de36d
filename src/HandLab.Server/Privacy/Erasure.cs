using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Ingest;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Privacy;

internal static class Erasure
{
    /// <summary>Deletes a patient, with every row and file that is theirs. Only the audit log's ids stay.</summary>
    public static async Task ErasePatientAsync(
        this HandLabDb db,
        Guid id,
        RecordingStore recordings,
        CancellationToken cancellation
    )
    {
        db.Caller.Require(Right.Administer);
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);

        // The lock keeps a new session, whose file would be missed, from being added meanwhile.
        await db.Database.ExecuteSqlAsync($"SELECT 1 FROM patients WHERE id = {id} FOR UPDATE", cancellation);
        await db.GetPatientAsync(id, cancellation);
        var sessions = db.Sessions.Where(session => session.PatientId == id);
        if (await sessions.AnyAsync(Session.IsOpen, cancellation))
        {
            throw RefusalException.Conflict(
                "This patient has a session open. Find it under Running now, and end it first."
            );
        }

        var sessionIds = await sessions.Select(session => session.Id).ToListAsync(cancellation);
        await db
            .Stations.Where(station => db.HomeLinks.Any(link => link.PatientId == id && link.StationId == station.Id))
            .ExecuteUpdateAsync(row => row.SetProperty(station => station.KeyHash, (string?)null), cancellation);
        await db.Patients.Where(patient => patient.Id == id).ExecuteDeleteAsync(cancellation);
        db.Note(AuditKind.Change, $"Erased a patient, with {sessionIds.Count} sessions", new(id));
        await recordings.DeleteAndCommitAsync(db, sessionIds, cancellation);
    }
}
