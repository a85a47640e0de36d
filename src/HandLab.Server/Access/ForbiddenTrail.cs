using HandLab.Server.Audit;
using HandLab.Server.Database;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;

namespace HandLab.Server.Access;

/// <summary>Notes what a role or a token's scope forbids, which never reaches the <see cref="Gate"/>.</summary>
internal sealed class ForbiddenTrail(ReadTrail reads) : IAuthorizationMiddlewareResultHandler
{
    private readonly AuthorizationMiddlewareResultHandler _usual = new();

    public async Task HandleAsync(
        RequestDelegate next,
        HttpContext context,
        AuthorizationPolicy policy,
        PolicyAuthorizationResult authorizeResult
    )
    {
        if (authorizeResult.Forbidden && context.GetEndpoint() is RouteEndpoint route)
        {
            var db = context.RequestServices.GetRequiredService<HandLabDb>();
            db.Caller.Become(context.User);
            await reads.NoteAsync(db, route, context, default, isRefused: true);
        }

        await _usual.HandleAsync(next, context, policy, authorizeResult);
    }
}
