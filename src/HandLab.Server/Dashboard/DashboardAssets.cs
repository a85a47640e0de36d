using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.AspNetCore.StaticFiles;

namespace HandLab.Server.Dashboard;

internal static class DashboardAssets
{
    /// <summary>A prerendered page would accept typing and clicks before it can act on them, and then discard them.</summary>
    public static IComponentRenderMode Interactive { get; } = new InteractiveServerRenderMode(prerender: false);

    public static StaticFileOptions Options =>
        new()
        {
            ContentTypeProvider = new FileExtensionContentTypeProvider
            {
                Mappings = { [".glb"] = "model/gltf-binary" },
            },

            // Kept by the browser, but checked on each use, so that an update shows at once.
            OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-cache",
        };
}
