namespace HandLab.Server.Hosting;

/// <summary>Keeps other web sites from using a signed-in browser, and our pages from loading anything from outside the clinic.</summary>
internal static class BrowserGuards
{
    // Plotly writes inline styles, and video frames arrive as blobs.
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

    public static void UseBrowserGuards(this WebApplication app) =>
        app.Use(
            (context, next) =>
            {
                var headers = context.Response.Headers;
                (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers["Referrer-Policy"]) = (
                    ContentPolicy,
                    "nosniff",
                    "same-origin"
                );
                headers.CacheControl = "no-cache, no-store";
                headers.Pragma = "no-cache";
                (headers["Permissions-Policy"], headers["Cross-Origin-Resource-Policy"]) = (
                    "camera=(self), microphone=(), geolocation=()",
                    "same-origin"
                );

                // A cookie's SameSite does not tell one port of a host from another.
                var origin = context.Request.Headers.Origin.ToString();
                var isForeign =
                    origin.Length > 0
                    && !(
                        Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                        && uri.Authority.Equals(context.Request.Host.Value, StringComparison.OrdinalIgnoreCase)
                    );
                return isForeign
                    ? Results
                        .Problem(
                            "Requests from other web sites are not accepted.",
                            statusCode: StatusCodes.Status403Forbidden
                        )
                        .ExecuteAsync(context)
                    : next(context);
            }
        );
}
