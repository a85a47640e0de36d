namespace HandLab.Server.Access;

/// <summary>Marks a route that a page calls by itself. Such a call is no sign that someone is still there.</summary>
internal sealed class Unattended
{
    public static bool Is(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<Unattended>() is not null
        || context.Request.Path.StartsWithSegments("/hubs")
        || context.Request.Path.StartsWithSegments("/_blazor");
}
