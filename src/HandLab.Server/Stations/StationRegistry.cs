using HandLab.Recordings.Wire;
using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Stations;

public sealed record PairingOffer(string Code, DateTimeOffset ExpiresAt);

/// <summary>Pairs stations, and knows which are there.</summary>
internal sealed class StationRegistry(
    IDbContextFactory<HandLabDb> databases,
    SessionControl sessions,
    TimeProvider time
)
{
    public static readonly TimeSpan CodeLifetime = TimeSpan.FromMinutes(10);

    public async Task<PairingOffer> OfferAsync(CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        db.Caller.Require(Right.Administer);
        var now = time.GetUtcNow();
        var offer = new PairingOffer(Secrets.Readable(groups: 2).ToUpperInvariant(), now + CodeLifetime);
        await db.PairingCodes.Where(code => code.ExpiresAt < now).ExecuteDeleteAsync(cancellation);
        db.Add(new PairingCode { Hash = Secrets.Hash(offer.Code), ExpiresAt = offer.ExpiresAt });
        await db.SaveChangesAsync(cancellation);
        return offer;
    }

    public async Task<PairingResult> PairAsync(PairingRequest request, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        var (hash, now) = (Secrets.Hash(request.Code ?? ""), time.GetUtcNow());
        if (
            await db
                .PairingCodes.Where(code => code.Hash == hash && code.ExpiresAt > now)
                .ExecuteDeleteAsync(cancellation) == 0
        )
        {
            throw new RefusalException(
                StatusCodes.Status401Unauthorized,
                "The pairing code is wrong, used or expired."
            );
        }

        var (name, key) = (UserText.Required(request.Name, "station name", 80), Secrets.Readable(groups: 13));
        if (await db.Stations.Where(Station.IsPaired).AnyAsync(station => station.Name == name, cancellation))
        {
            throw RefusalException.Invalid(
                $"A station is already called \"{name}\". Choose another name with --name, or remove that station in the dashboard."
            );
        }

        var added = db.Add(new Station { Name = name, KeyHash = Secrets.Hash(key) }).Entity;
        db.Note(AuditKind.Change, $"Paired station {name}");
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return new(added.Id, name, key);
    }

    public async Task<Page<StationView>> ListAsync(PageRequest page, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var stations = db
            .Stations.AsNoTracking()
            .Where(Station.IsPaired)
            .Select(station => new
            {
                station,
                open = db
                    .Sessions.Where(Session.IsOpen)
                    .Where(session => session.StationId == station.Id)
                    .Select(session => (Guid?)session.Id)
                    .FirstOrDefault(),
            })
            .OrderBy(row => row.station.Name);

        // That a station is taken is no secret; by whom is.
        var inUse = await db
            .Sessions.IgnoreQueryFilters()
            .Where(Session.IsOpen)
            .Select(session => session.StationId)
            .ToHashSetAsync(cancellation);
        StationView Describe(Station station, bool isOnline, Guid? open) =>
            new(station.Id, station.Name, isOnline, station.Source, station.Streams, open)
            {
                IsInUse = open is not null || inUse.Contains(station.Id),
                Camera = station.Camera,
                Health = isOnline ? station.Health : null,
            };
        return await page.OfAsync(
            stations,
            row => Describe(row.station, row.station.IsOnline(time.GetUtcNow()), row.open),
            cancellation
        );
    }

    /// <summary>Notes a heartbeat. False if the station's key no longer works.</summary>
    public async Task<bool> MarkPresentAsync(Guid id, StationReport report, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var (now, source, streams) = (time.GetUtcNow(), report.Source, report.Source.Streams.ToArray());
        return await db
                .Stations.Where(Station.IsAdmitted(now))
                .Where(station => station.Id == id)
                .ExecuteUpdateAsync(
                    row =>
                        row.SetProperty(station => station.LastSeenAt, now)
                            .SetProperty(station => station.Source, source.Kind)
                            .SetProperty(station => station.Streams, streams)
                            .SetProperty(station => station.Camera, source.Camera)
                            .SetProperty(station => station.Health, report.Health),
                    cancellation
                ) == 1;
    }

    public async Task MarkAbsentAsync(Guid id)
    {
        await using var db = await databases.CreateDbContextAsync();
        var justTooLongAgo = time.GetUtcNow() - Station.LongestSilence;
        await db
            .Stations.Where(station => station.Id == id)
            .ExecuteUpdateAsync(row => row.SetProperty(station => station.LastSeenAt, justTooLongAgo));
    }

    public async Task RemoveAsync(Guid id, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        db.Caller.Require(Right.Administer);
        var removed = await db
            .Stations.Where(Station.IsPaired)
            .SingleOrDefaultAsync(station => station.Id == id, cancellation)
            ?? throw RefusalException.NotFound("station");
        db.Note(AuditKind.Change, $"Removed station {removed.Name}");
        await sessions.ShutOutAsync(db, removed, cancellation);
    }
}
