using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Database;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Sessions;

/// <summary>The queries that the pages, the hubs and the API share.</summary>
internal static class SessionRecords
{
    public static async Task<Session> GetSessionAsync(this HandLabDb db, Guid id, CancellationToken cancellation) =>
        await db
            .Sessions.Include(session => session.Patient)
            .Include(session => session.Station)
            .SingleOrDefaultAsync(session => session.Id == id, cancellation)
        ?? throw RefusalException.NotFound("session");

    public static Task<Session?> FindOpenSessionAsync(
        this HandLabDb db,
        Guid stationId,
        CancellationToken cancellation
    ) =>
        db
            .Sessions.AsNoTracking()
            .Where(Session.IsOpen)
            .SingleOrDefaultAsync(session => session.StationId == stationId, cancellation);

    /// <summary>Alignments are a means to these, and no part of a patient's history. Nor is what lies in the bin.</summary>
    public static IQueryable<Session> Visits(this HandLabDb db) =>
        db.Sessions.Where(session => session.Purpose == SessionPurpose.Assessment && session.DeletedAt == null);

    public static IOrderedQueryable<Session> Bin(this HandLabDb db) =>
        db
            .Sessions.AsNoTracking()
            .Include(session => session.Patient)
            .Where(session => session.DeletedAt != null)
            .OrderByDescending(session => session.DeletedAt);

    public static Task<List<Session>> RunningAsync(this HandLabDb db, int most, CancellationToken cancellation) =>
        db
            .Sessions.Where(Session.IsOpen)
            .Include(session => session.Patient)
            .Include(session => session.Station)
            .NewestFirst()
            .Take(most)
            .ToListAsync(cancellation);

    /// <summary>Those not yet started first, then the latest.</summary>
    public static IOrderedQueryable<Session> NewestFirst(this IQueryable<Session> sessions) =>
        sessions.AsNoTracking().OrderByDescending(session => session.StartedAt).ThenByDescending(session => session.Id);
}
