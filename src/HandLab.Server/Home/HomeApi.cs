using System.Security.Claims;
using HandLab.Server.Api;
using Microsoft.AspNetCore.Authorization;
using static HandLab.Server.Stations.StationAuthentication;

namespace HandLab.Server.Home;

internal static class HomeApi
{
    public static RouteGroupBuilder MapHome(this RouteGroupBuilder api)
    {
        var links = api.MapGroup("").WithTags("Home links");
        links
            .MapGet(
                "/patients/{id:guid}/home-links",
                (Guid id, [AsParameters] PageRequest page, HomeLinks home, CancellationToken cancellation) =>
                    home.ListAsync(id, page, cancellation)
            )
            .WithSummary("Lists a patient's links, newest first");
        links
            .MapPost(
                "/patients/{id:guid}/home-links",
                (
                    Guid id,
                    HomeLinkRequest request,
                    HttpContext context,
                    HomeLinks home,
                    CancellationToken cancellation
                ) => home.CreateAsync(id, request, $"{context.Request.Scheme}://{context.Request.Host}", cancellation)
            )
            .WithSummary("Makes a link for one hand and one protocol");
        links
            .MapDelete("/home-links/{id:guid}", (Guid id, HomeLinks home, CancellationToken cancellation) =>
                home.RevokeAsync(id, cancellation).ThenNoContentAsync()
            )
            .WithSummary("Revokes a link");

        var visit = api.MapGroup("/home")
            .WithTags("Home links")
            .RequireAuthorization(new AuthorizeAttribute { AuthenticationSchemes = HomeSchemeName });
        visit
            .MapGet("", (ClaimsPrincipal link, HomeVisit home, CancellationToken cancellation) =>
                home.DescribeAsync(StationOf(link), cancellation)
            )
            .WithSummary(
                "Says what the link is for. Like the rest under /home, it takes the link's key as a bearer token"
            );
        visit
            .MapPost(
                "/sessions",
                (HomeConsent consent, ClaimsPrincipal link, HomeVisit home, CancellationToken cancellation) =>
                    home.OpenAsync(StationOf(link), consent, cancellation)
            )
            .WithSummary("Notes the patient's agreement, and opens a session");
        visit
            .MapGet(
                "/sessions/{id:guid}/cue",
                (Guid id, ClaimsPrincipal link, HomeVisit home, CancellationToken cancellation) =>
                    home.CueAsync(StationOf(link), id, cancellation)
            )
            .WithSummary("Gets the present prompt");
        visit
            .MapPost(
                "/sessions/{id:guid}/start",
                (Guid id, ClaimsPrincipal link, HomeVisit home, CancellationToken cancellation) =>
                    home.StartAsync(StationOf(link), id, cancellation).ThenNoContentAsync()
            )
            .WithSummary("Starts recording");
        visit
            .MapPost(
                "/sessions/{id:guid}/cancel",
                (Guid id, ClaimsPrincipal link, HomeVisit home, CancellationToken cancellation) =>
                    home.CancelAsync(StationOf(link), id, cancellation).ThenNoContentAsync()
            )
            .WithSummary("Cancels a session that has not been started");
        visit
            .MapPost(
                "/sessions/{id:guid}/next",
                (Guid id, ClaimsPrincipal link, HomeVisit home, CancellationToken cancellation) =>
                    home.PassAsync(StationOf(link), id, cancellation).ThenNoContentAsync()
            )
            .WithSummary("Passes a step that the patient has tried");
        return api;
    }
}
