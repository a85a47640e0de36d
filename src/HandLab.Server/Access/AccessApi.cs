using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Identity;

namespace HandLab.Server.Access;

public sealed record Credentials(string? UserName, string? Password);

internal static class AccessApi
{
    public static RouteGroupBuilder MapAccess(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("").WithTags("Access");
        group.MapPost("/sign-in", async Task<Results<NoContent, ProblemHttpResult>> (Credentials credentials, Accounts accounts) =>
                await accounts.SignInAsync(credentials.UserName, credentials.Password) is { } problem
                    ? TypedResults.Problem(problem, statusCode: StatusCodes.Status401Unauthorized)
                    : TypedResults.NoContent())
            .AllowAnonymous().RequireRateLimiting(AccessSetup.GuessingLimit).WithSummary("Sets the cookie that every other route needs");
        group.MapPost("/sign-out", async (SignInManager<IdentityUser> signIn) =>
        {
            await signIn.SignOutAsync();
            return TypedResults.LocalRedirect(AccessSetup.SignInPath);
        }).WithSummary("Clears the cookie");
        return api;
    }
}
