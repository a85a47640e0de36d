using HandLab.Server.Api;
using HandLab.Server.Database;
using Microsoft.AspNetCore.Http.HttpResults;

namespace HandLab.Server.Access;

/// <param name="Code">From the user's authenticator, if they have one.</param>
public sealed record Credentials(string? UserName, string? Password, string? Code = null);

internal static class AccessApi
{
    public static RouteGroupBuilder MapAccess(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("").WithTags("Access");
        group
            .MapPost(
                "/sign-in",
                async Task<Results<NoContent, ProblemHttpResult>> (
                    Credentials credentials,
                    HttpContext context,
                    Accounts accounts
                ) =>
                    await accounts.SignInAsync(credentials, context) is { } problem
                        ? TypedResults.Problem(problem, statusCode: StatusCodes.Status401Unauthorized)
                        : TypedResults.NoContent()
            )
            .AllowAnonymous()
            .RequireRateLimiting(AccessSetup.GuessingLimit)
            .WithSummary("Sets the cookie that other routes need, unless they get a token");
        group
            .MapPost("/sign-out", async (HttpContext context, HandLabDb db) =>
            {
                await Passes.SignOutAsync(db, context);
                return TypedResults.LocalRedirect(AccessSetup.SignInPath);
            })
            .RequireAuthorization(Rules.InPerson)
            .WithSummary("Ends this sign-in, for every copy of its cookie");
        group
            .MapGet("/me", async (Accounts accounts, TimeProvider time) =>
                (await accounts.OwnAsync()).ToView(time.GetUtcNow())
            )
            .WithMetadata(new Unattended())
            .WithSummary("Gets the caller, without putting off the idle time-out");
        group
            .MapPost("/me/activity", () => TypedResults.NoContent())
            .RequireAuthorization(Rules.InPerson)
            .WithSummary("Puts off the idle time-out");

        var tokens = group.MapGroup("/me/tokens").RequireAuthorization(Rules.InPerson);
        tokens
            .MapGet("", ([AsParameters] PageRequest page, HandLabDb db, CancellationToken cancellation) =>
                page.OfAsync(Passes.OwnTokens(db), token => token.ToView(), cancellation)
            )
            .WithSummary("Lists the caller's API tokens");
        tokens
            .MapPost("", (TokenRequest request, HandLabDb db, Passes passes, CancellationToken cancellation) =>
                passes.MakeTokenAsync(db, request, cancellation)
            )
            .WithSummary("Makes a token");
        tokens
            .MapDelete("/{id:guid}", (Guid id, HandLabDb db, CancellationToken cancellation) =>
                Passes.RevokeTokenAsync(db, id, cancellation).ThenNoContentAsync()
            )
            .WithSummary("Revokes a token, and cuts its connections");

        var users = group.MapGroup("/users").RequireAuthorization(Rules.Administer);
        users
            .MapGet("", ([AsParameters] PageRequest page, HandLabDb db, Staff staff, CancellationToken cancellation) =>
                staff.ListAsync(db, page, cancellation)
            )
            .WithSummary("Lists the users");
        users
            .MapPost("", (UserRequest request, HandLabDb db, Staff staff, CancellationToken cancellation) =>
                staff.AddAsync(db, request, cancellation)
            )
            .WithSummary("Adds a user, with a generated password");
        users
            .MapPatch(
                "/{name}",
                (string name, UserChange change, HandLabDb db, Staff staff, CancellationToken cancellation) =>
                    staff.ChangeAsync(db, name, change, cancellation)
            )
            .WithSummary("Changes a role, or disables a user; their sign-ins and tokens end");
        users
            .MapPost("/{name}/reset", (string name, HandLabDb db, Staff staff, CancellationToken cancellation) =>
                staff.ResetAsync(db, name, cancellation)
            )
            .WithSummary("Takes away every way in that a user has, and gives them a new password");
        return api;
    }
}
