using System.Security.Claims;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Identity;

namespace HandLab.Server.Access;

/// <summary>Signing in through OpenID Connect. The provider only vouches for an account that its owner has connected; it makes no user and gives no role.</summary>
internal static class OrganisationSignIn
{
    public const string StartPath = "/sign-in/organisation",
        ConnectPath = "/account/organisation";
    private const string Scheme = "Organisation",
        ConnectingUser = "user";

    public static void AddOrganisation(this AuthenticationBuilder authentication, IdentityProvider? provider)
    {
        if (provider is null)
            return;
        authentication.AddOpenIdConnect(Scheme, connect =>
        {
            (connect.Authority, connect.ClientId, connect.ClientSecret) = (
                provider.Authority.OriginalString,
                provider.ClientId,
                provider.ClientSecret
            );
            (connect.SignInScheme, connect.RequireHttpsMetadata, connect.RemoteSignOutPath) = (
                AccessSetup.CookieScheme,
                !provider.Authority.IsLoopback,
                null
            );

            // The answer comes as a plain navigation, since posts from other sites are refused.
            (connect.ResponseType, connect.ResponseMode) = ("code", "query");
            foreach (var cookie in new[] { connect.NonceCookie, connect.CorrelationCookie })
                (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
            connect.Events = new OpenIdConnectEvents
            {
                OnTicketReceived = async answer => await FinishAsync(answer, await AdmitAsync(answer, provider)),
                OnRemoteFailure = failure => FinishAsync(failure, $"{AccessSetup.SignInPath}?organisation=failed"),
            };
        });
    }

    public static void MapOrganisation(this WebApplication app)
    {
        app.MapGet(StartPath, (HttpContext context, ClinicSettings settings) => StartAsync(context, settings, null))
            .AllowAnonymous()
            .ExcludeFromDescription();
        app.MapGet(ConnectPath, (HttpContext context, ClinicSettings settings, Caller caller) =>
                StartAsync(context, settings, caller.UserId)
            )
            .RequireAuthorization(Rules.InPerson)
            .ExcludeFromDescription();
    }

    private static async Task StartAsync(HttpContext context, ClinicSettings settings, string? connectingUser)
    {
        try
        {
            await (
                settings.Organisation is null
                    ? Results.LocalRedirect("/account").ExecuteAsync(context)
                    : context.ChallengeAsync(
                        Scheme,
                        new(new Dictionary<string, string?> { [ConnectingUser] = connectingUser })
                    )
            );
        }
        catch (InvalidOperationException unreachable) when (unreachable.InnerException is IOException)
        {
            context.Response.Redirect($"{AccessSetup.SignInPath}?organisation=failed");
        }
    }

    /// <summary>Returns where the browser goes next.</summary>
    private static async Task<string> AdmitAsync(TicketReceivedContext answer, IdentityProvider provider)
    {
        var (services, issuer, subject) = (
            answer.HttpContext.RequestServices,
            provider.Authority.AbsoluteUri,
            answer.Principal!.FindFirstValue(ClaimTypes.NameIdentifier)!
        );
        var (users, db) = (services.GetRequiredService<UserManager<User>>(), services.GetRequiredService<HandLabDb>());
        var user = await users.FindByLoginAsync(issuer, subject);
        if (
            answer.Properties?.GetString(ConnectingUser) is { Length: > 0 } id
            && await users.FindByIdAsync(id) is { } owner
        )
        {
            if (user is not null || !(await users.AddLoginAsync(owner, new(issuer, subject, null))).Succeeded)
                return user == owner ? "/account" : "/account?organisation=taken";
            db.NoteSignIn(owner.UserName, "Connected their organisation's sign-in", answer.HttpContext);
            await db.SaveChangesAsync();
            return "/account";
        }

        if (user is { IsDisabled: false })
        {
            await services
                .GetRequiredService<Passes>()
                .SignInAsync(db, user, "through their organisation", answer.HttpContext);
            return "/patients";
        }

        db.NoteSignIn(
            user?.UserName,
            "Was refused: their organisation vouched for no working account.",
            answer.HttpContext
        );
        await db.SaveChangesAsync();
        return $"{AccessSetup.SignInPath}?organisation=unknown";
    }

    private static Task FinishAsync(HandleRequestContext<RemoteAuthenticationOptions> request, string next)
    {
        request.Response.Redirect(next);
        request.HandleResponse();
        return Task.CompletedTask;
    }
}
