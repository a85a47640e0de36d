using System.Text.Encodings.Web;
using HandLab.Server.Database;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace HandLab.Server.Access;

/// <summary>Recognises a program by its owner's API token.</summary>
internal sealed class TokenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logging,
    UrlEncoder encoder,
    HandLabDb db,
    Passes passes
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logging, encoder)
{
    public const string SchemeName = "Token";

    public static string? BearerOf(HttpRequest request) =>
        request.Headers.Authorization.ToString().Split(' ') is [var kind, var secret]
        && kind.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
            ? secret
            : null;

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var hash = Secrets.Hash(BearerOf(Request) ?? "");
        return await passes.AdmitAsync(db, pass => pass.TokenHash == hash, Context, SchemeName) is { } owner
            ? AuthenticateResult.Success(new(owner, SchemeName))
            : AuthenticateResult.Fail("Unknown token.");
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        Results
            .Problem(
                "This token's scope, or its owner's role, does not allow that.",
                statusCode: StatusCodes.Status403Forbidden
            )
            .ExecuteAsync(Context);
}
