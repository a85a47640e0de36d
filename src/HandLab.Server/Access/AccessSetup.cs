using System.Threading.RateLimiting;
using HandLab.Recordings;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Stations;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Identity;

namespace HandLab.Server.Access;

internal static class AccessSetup
{
    public const string SignInPath = "/sign-in",
        CookieScheme = "Cookie",
        KeysFolder = "keys";
    public const int ShortestPassword = 12;

    /// <summary>The rate limit for endpoints at which a secret could be guessed.</summary>
    public const string GuessingLimit = "guessing";

    private const string UserScheme = "User";

    public static void AddAccess(this IServiceCollection services, ServerOptions options, ClinicSettings settings)
    {
        services
            .AddDataProtection()
            .SetApplicationName("HandLab")
            .PersistKeysToFileSystem(new(PrivateFiles.CreateFolder(Path.Combine(options.DataFolder, KeysFolder))));
        services
            .AddIdentityCore<User>(ConfigureIdentity)
            .AddEntityFrameworkStores<HandLabDb>()
            .AddSignInManager()
            .AddTokenProvider<AuthenticatorTokenProvider<User>>(TokenOptions.DefaultAuthenticatorProvider);
        services
            .AddAuthentication(UserScheme)
            .AddPolicyScheme(UserScheme, null, user =>
                user.ForwardDefaultSelector = context =>
                    context.Request.IsForPrograms() && TokenAuthentication.BearerOf(context.Request) is not null
                        ? TokenAuthentication.SchemeName
                        : CookieScheme
            )
            .AddCookie(CookieScheme, ConfigureCookie)
            .AddScheme<AuthenticationSchemeOptions, TokenAuthentication>(TokenAuthentication.SchemeName, null)
            .AddScheme<AuthenticationSchemeOptions, StationAuthentication>(StationAuthentication.SchemeName, null)
            .AddScheme<AuthenticationSchemeOptions, StationAuthentication>(StationAuthentication.HomeSchemeName, null)
            .AddOrganisation(settings.Organisation);
        services.AddAntiforgery(forms => forms.Cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest);
        services.AddRules();
        services
            .AddScoped<CircuitHandler, CallerScopes.OfPage>()
            .AddScoped<Accounts>()
            .AddSingleton<Passes>()
            .AddSingleton<Staff>();
        services.AddRateLimiter(limiter =>
        {
            limiter.OnRejected = (rejection, _) =>
                new(
                    Results
                        .Problem(
                            "Too many requests from this address. Wait a minute.",
                            statusCode: StatusCodes.Status429TooManyRequests
                        )
                        .ExecuteAsync(rejection.HttpContext)
                );
            limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                PerAddress(context, settings.RequestsPerMinute)
            );
            limiter.AddPolicy(GuessingLimit, context =>
                HttpMethods.IsGet(context.Request.Method)
                    ? RateLimitPartition.GetNoLimiter("")
                    : PerAddress(context, 60)
            );
        });
    }

    private static RateLimitPartition<string> PerAddress(HttpContext context, int requestsPerMinute) =>
        RateLimitPartition.GetFixedWindowLimiter($"{context.Connection.RemoteIpAddress}", _ =>
            new() { PermitLimit = requestsPerMinute, Window = TimeSpan.FromMinutes(1) }
        );

    private static void ConfigureIdentity(IdentityOptions identity)
    {
        // Length protects a password; rules about kinds of character do not.
        identity.Password = new()
        {
            RequiredLength = ShortestPassword,
            RequiredUniqueChars = 5,
            RequireDigit = false,
            RequireLowercase = false,
            RequireUppercase = false,
            RequireNonAlphanumeric = false,
        };
        identity.Lockout.MaxFailedAccessAttempts = 10;

        // Staff checks names, and allows any alphabet.
        identity.User.AllowedUserNameCharacters = "";
    }

    private static void ConfigureCookie(CookieAuthenticationOptions cookie)
    {
        (
            cookie.Cookie.Name,
            cookie.LoginPath,
            cookie.AccessDeniedPath,
            cookie.ExpireTimeSpan,
            cookie.SlidingExpiration
        ) = ("handlab", SignInPath, "/not-allowed", Passes.LongestSignIn, false);
        cookie.Events.OnValidatePrincipal = async check =>
        {
            var (id, services) = (Pass.IdOf(check.Principal), check.HttpContext.RequestServices);
            check.Principal = await services
                .GetRequiredService<Passes>()
                .AdmitAsync(
                    services.GetRequiredService<HandLabDb>(),
                    pass => pass.Id == id,
                    check.HttpContext,
                    CookieScheme
                );
        };
        cookie.Events.OnRedirectToLogin = refusal =>
            Refuse(refusal, StatusCodes.Status401Unauthorized, "Sign in, or send an API token.");
        cookie.Events.OnRedirectToAccessDenied = refusal =>
            Refuse(refusal, StatusCodes.Status403Forbidden, "Your role does not allow that.");
    }

    private static Task Refuse(RedirectContext<CookieAuthenticationOptions> refusal, int status, string reason) =>
        (
            refusal.Request.IsForPrograms()
                ? Results.Problem(reason, statusCode: status)
                : Results.Redirect(refusal.RedirectUri)
        ).ExecuteAsync(refusal.HttpContext);
}
