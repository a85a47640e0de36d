using HandLab.Server.Api;
using HandLab.Server.Database;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Backups;

/// <summary>Keeps recordings from being deleted while a backup, whose snapshot of the database still names them, is copying.</summary>
internal static class DeletionLock
{
    // "HandLab" in ASCII.
    private const long Key = 0x48616E644C6162;

    /// <summary>For a backup, until its connection closes. Waits for deletions that are under way.</summary>
    public static Task TakeAsync(HandLabDb db, CancellationToken cancellation) =>
        db.Database.ExecuteSqlAsync($"SELECT pg_advisory_lock({Key})", cancellation);

    /// <summary>For a deletion, until its transaction ends.</summary>
    public static async Task ShareAsync(HandLabDb db, CancellationToken cancellation)
    {
        if (
            !await db
                .Database.SqlQuery<bool>($"SELECT pg_try_advisory_xact_lock_shared({Key}) AS \"Value\"")
                .SingleAsync(cancellation)
        )
        {
            throw RefusalException.Conflict(
                "A backup is being made, and nothing can be deleted until it has finished. Try again later."
            );
        }
    }
}
