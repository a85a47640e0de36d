using System.Security.Claims;
using System.Text.Encodings.Web;
using HandLab.Server.Access;
using HandLab.Server.Database;
using Microsoft.AspNetCore.Authentication;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace HandLab.Server.Stations;

/// <summary>Recognises a station by its key. Only the ingest hub accepts this scheme, so a key opens no patient's record.</summary>
internal sealed class StationAuthentication(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logging, UrlEncoder encoder, HandLabDb db)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logging, encoder)
{
    public const string SchemeName = "Station";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (Request.Headers.Authorization.ToString().Split(' ') is not ["Bearer", var key])
            return AuthenticateResult.NoResult();
        var hash = Secrets.Hash(key);
        if (await db.Stations.AsNoTracking().SingleOrDefaultAsync(station => station.KeyHash == hash, Context.RequestAborted) is not { } known)
            return AuthenticateResult.Fail("Unknown station key.");
        return AuthenticateResult.Success(new(new(new ClaimsIdentity([new(ClaimTypes.NameIdentifier, known.Id.ToString())], SchemeName)), SchemeName));
    }
}
