using System.Reflection;
using System.Text.RegularExpressions;
using HandLab.Server.Hosting;
using HandLab.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.SignalR;

namespace HandLab.SystemTests.Support;

/// <summary>Everything that the server maps, read from the server's own composition.</summary>
internal static class Routes
{
    private static readonly Lazy<RouteEndpoint[]> Endpoints = new(() =>
    {
        using var folder = new ScratchFolder();
        var builder = WebApplication.CreateBuilder();
        var footing = new Footing(
            new("", folder["data"]),
            ClinicSettings.Read(builder.Configuration),
            "Host=127.0.0.1",
            Redis: null
        );
        builder.AddAnalysis(footing);
        builder.Services.AddServer(footing);
        using var app = builder.Build();
        app.MapHandLab();
        return
        [
            .. ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>(),
        ];
    });

    /// <summary>One that takes any method is listed as POST.</summary>
    public static (string Method, string Path)[] All =>
        [
            .. Endpoints
                .Value.SelectMany(endpoint =>
                    (endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["POST"]).Select(method =>
                        (method, PathOf(endpoint))
                    )
                )
                .Distinct(),
        ];

    public static (string Method, string Path)[] HubMethods =>
        [
            .. Endpoints
                .Value.Where(endpoint => PathOf(endpoint).EndsWith("/negotiate", StringComparison.Ordinal))
                .Select(endpoint =>
                    (
                        Hub: endpoint.Metadata.GetMetadata<HubMetadata>()!.HubType,
                        Path: PathOf(endpoint)[..^"/negotiate".Length]
                    )
                )
                .Where(mapped => mapped.Hub.Assembly == typeof(Composition).Assembly)
                .SelectMany(mapped =>
                    mapped
                        .Hub.GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
                        .Where(method => !method.IsVirtual)
                        .Select(method => (method.Name, mapped.Path))
                ),
        ];

    /// <summary>Its first id becomes the given one.</summary>
    public static string Fill(string path, Guid id) =>
        Regex.Replace(
            path.Replace("{step}", "0").Replace("{side}", "right").Replace("{name}", "nobody"),
            "{[^}]*}",
            id.ToString()
        );

    private static string PathOf(RouteEndpoint endpoint) =>
        "/" + Regex.Replace(endpoint.RoutePattern.RawText!, ":[a-z]+(?=})", "").Trim('/');
}
