using Microsoft.AspNetCore.Http.HttpResults;

namespace HandLab.Server.Api;

internal static class NoAnswer
{
    public static async Task<NoContent> ThenNoContentAsync(this Task work)
    {
        await work;
        return TypedResults.NoContent();
    }
}
