using System.Security.Claims;
using Microsoft.AspNetCore.Authorization;

namespace HandLab.Server.Access;

/// <summary>Who may call a route. Which patients they then see is for <see cref="Privacy.CareTeamFilter"/> alone.</summary>
internal static class Rules
{
    public const string Read = nameof(Right.Read),
        Change = nameof(Right.Change),
        Administer = nameof(Right.Administer);

    /// <summary>Someone who has signed in, whatever their role, and not a token.</summary>
    public const string InPerson = nameof(InPerson);

    public static void AddRules(this IServiceCollection services)
    {
        services.AddSingleton<IAuthorizationMiddlewareResultHandler, ForbiddenTrail>();
        var policies = services
            .AddAuthorizationBuilder()
            .AddPolicy(InPerson, policy => policy.RequireAssertion(asked => IsInPerson(asked.User)));
        foreach (var right in Enum.GetValues<Right>())
        {
            policies.AddPolicy(right.ToString(), policy =>
                policy.RequireAssertion(asked => Pass.RightOf(asked.User) >= right)
            );
        }

        // A route that names no rule gets one by its method, so none can be left open by mistake. A page checks each of its own actions.
        policies.SetFallbackPolicy(
            new AuthorizationPolicyBuilder()
                .RequireAssertion(asked =>
                    asked.Resource is HttpContext { Request: var request }
                    && (
                        request.Path.StartsWithSegments("/_blazor")
                            ? IsInPerson(asked.User)
                            : Pass.RightOf(asked.User)
                                >= (HttpMethods.IsGet(request.Method) ? Right.Read : Right.Change)
                    )
                )
                .Build()
        );
    }

    private static bool IsInPerson(ClaimsPrincipal user) =>
        user.Identity?.AuthenticationType == AccessSetup.CookieScheme;
}
