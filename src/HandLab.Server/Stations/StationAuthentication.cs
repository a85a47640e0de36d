using System.Security.Claims;
using System.Text.Encodings.Web;
using HandLab.Server.Access;
using HandLab.Server.Database;
using Microsoft.AspNetCore.Authentication;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace HandLab.Server.Stations;

/// <summary>Recognises a station by its key. Only the ingest hub and a home link's own routes accept one, so a key opens no patient's record.</summary>
internal sealed class StationAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logging,
    UrlEncoder encoder,
    HandLabDb db
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logging, encoder)
{
    public const string SchemeName = "Station";

    /// <summary>Takes only the key of a home link.</summary>
    public const string HomeSchemeName = "HomeLink";

    public static bool IsStation(ClaimsPrincipal caller) =>
        caller.Identity?.AuthenticationType is SchemeName or HomeSchemeName;

    public static Guid StationOf(ClaimsPrincipal caller) =>
        Guid.Parse(caller.FindFirstValue(ClaimTypes.NameIdentifier)!);

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // A browser cannot put a header on a WebSocket.
        var key = TokenAuthentication.BearerOf(Request)
            ?? (Scheme.Name == SchemeName ? Request.Query["access_token"].ToString() : "");
        if (key.Length == 0)
            return AuthenticateResult.NoResult();
        var hash = Secrets.Hash(key);
        var known = await db
            .Stations.AsNoTracking()
            .Where(Station.IsAdmitted(TimeProvider.GetUtcNow()))
            .SingleOrDefaultAsync(station => station.KeyHash == hash, Context.RequestAborted);
        return known is null || (Scheme.Name == HomeSchemeName && known.Kind != StationKind.Home)
            ? AuthenticateResult.Fail("Unknown station key.")
            : AuthenticateResult.Success(
                new(
                    new(new ClaimsIdentity([new(ClaimTypes.NameIdentifier, known.Id.ToString())], Scheme.Name)),
                    Scheme.Name
                )
            );
    }
}
