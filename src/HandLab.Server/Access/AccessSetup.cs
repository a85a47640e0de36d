using System.Threading.RateLimiting;
using HandLab.Recordings;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Stations;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Identity;

namespace HandLab.Server.Access;

internal static class AccessSetup
{
    public const string SignInPath = "/sign-in";
    public const int ShortestPassword = 12;

    /// <summary>The rate limit for endpoints at which a secret could be guessed.</summary>
    public const string GuessingLimit = "guessing";

    public static void AddAccess(this IServiceCollection services, ServerOptions options)
    {
        services.AddDataProtection().SetApplicationName("HandLab").PersistKeysToFileSystem(new(PrivateFiles.CreateFolder(Path.Combine(options.DataFolder, "keys"))));
        services.AddIdentity<IdentityUser, IdentityRole>(ConfigureIdentity).AddEntityFrameworkStores<HandLabDb>();
        services.ConfigureApplicationCookie(ConfigureCookie);
        services.Configure<SecurityStampValidatorOptions>(stamp => stamp.ValidationInterval = TimeSpan.FromMinutes(1));
        services.AddAuthentication().AddScheme<AuthenticationSchemeOptions, StationAuthentication>(StationAuthentication.SchemeName, null)
            .AddScheme<AuthenticationSchemeOptions, StationAuthentication>(StationAuthentication.HomeSchemeName, null);

        // Whatever does not say otherwise needs a signed-in user, so a new route cannot be left open by mistake.
        services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        services.AddScoped<Accounts>();
        services.AddRateLimiter(limiter =>
        {
            limiter.OnRejected = (rejection, _) => new(Results.Problem("Too many attempts. Wait a minute.", statusCode: StatusCodes.Status429TooManyRequests).ExecuteAsync(rejection.HttpContext));
            limiter.AddPolicy(GuessingLimit, context =>
                RateLimitPartition.GetFixedWindowLimiter(context.Connection.RemoteIpAddress?.ToString(), _ => new() { PermitLimit = 60, Window = TimeSpan.FromMinutes(1) }));
        });
    }

    private static void ConfigureIdentity(IdentityOptions identity)
    {
        // Length protects a password; rules about kinds of character do not.
        identity.Password = new() { RequiredLength = ShortestPassword, RequiredUniqueChars = 5, RequireDigit = false, RequireLowercase = false, RequireUppercase = false, RequireNonAlphanumeric = false };
        identity.Lockout.MaxFailedAccessAttempts = 10;
    }

    private static void ConfigureCookie(CookieAuthenticationOptions cookie)
    {
        (cookie.Cookie.Name, cookie.LoginPath, cookie.ExpireTimeSpan) = ("handlab", SignInPath, TimeSpan.FromHours(10));
        cookie.Events.OnRedirectToLogin = context =>
        {
            if (context.Request.IsForPrograms())
                context.Response.StatusCode = StatusCodes.Status401Unauthorized;
            else
                context.Response.Redirect(context.RedirectUri);
            return Task.CompletedTask;
        };
    }
}
