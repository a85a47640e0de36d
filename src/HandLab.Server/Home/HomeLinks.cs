using HandLab.Clinical.Protocols;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Patients;
using HandLab.Server.Privacy;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Home;

/// <summary>The therapist's side of home links.</summary>
internal sealed class HomeLinks(
    IDbContextFactory<HandLabDb> databases,
    SessionControl sessions,
    ClinicSettings settings,
    TimeProvider time
)
{
    /// <summary>The address that patients use.</summary>
    public Uri PublicAddress(string own) => settings.PublicAddress ?? new(own);

    public async Task<NewHomeLink> CreateAsync(
        Guid patientId,
        HomeLinkRequest request,
        string ownAddress,
        CancellationToken cancellation
    )
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var (patient, protocol, now) = (
            await db.GetPatientAsync(patientId, cancellation),
            Protocol.Named(request.Protocol),
            time.GetUtcNow()
        );
        await db.RequireNoRefusalAsync(patient.Id, cancellation);
        if (!HomeLink.Offers(protocol.Name))
        {
            throw RefusalException.Invalid(
                $"{protocol.Title} cannot be done alone with a camera. Choose one of {string.Join(", ", Protocol.All.Select(other => other.Name).Where(HomeLink.Offers))}."
            );
        }

        var expiry = request.Days is >= 1 and <= HomeLink.MostDays
            ? now.AddDays(request.Days)
            : throw RefusalException.Invalid($"A link works for 1 to {HomeLink.MostDays} days.");
        var (station, key) = Station.InBrowser(StationKind.Home, now, expiry);
        var link = db.Add(
            new HomeLink
            {
                PatientId = patient.Id,
                Station = station,
                Side = request.Side ?? throw RefusalException.Invalid("Choose the left or the right hand."),
                Protocol = protocol.Name,
                Subject = request.Subject,
                CreatedAt = now,
                CreatedBy = db.Caller.Name,
                ExpiresAt = expiry,
            }
        ).Entity;
        await db.SaveChangesAsync(cancellation);

        // A browser sends what follows the # to nobody, so the key reaches no log of a proxy or a messenger's preview.
        return new(link.ToView(0), $"{new Uri(PublicAddress(ownAddress), "/home")}#{key}");
    }

    public async Task<Page<HomeLinkView>> ListAsync(Guid patientId, PageRequest page, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        await db.GetPatientAsync(patientId, cancellation);
        var links = db
            .HomeLinks.AsNoTracking()
            .Where(link => link.PatientId == patientId)
            .Select(link => new
            {
                link,
                recordings = db.Sessions.Count(session =>
                    session.StationId == link.StationId && session.StartedAt != null
                ),
            })
            .OrderByDescending(row => row.link.CreatedAt);
        return await page.OfAsync(links, row => row.link.ToView(row.recordings), cancellation);
    }

    /// <summary>It stops working at once, also in the middle of a recording.</summary>
    public async Task RevokeAsync(Guid id, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var link = await db
            .HomeLinks.Include(link => link.Station)
            .SingleOrDefaultAsync(link => link.Id == id, cancellation)
            ?? throw RefusalException.NotFound("link");
        link.RevokedAt ??= time.GetUtcNow();
        await sessions.ShutOutAsync(db, link.Station!, cancellation);
    }
}
