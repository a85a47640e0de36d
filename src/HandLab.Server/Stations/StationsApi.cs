using HandLab.Recordings.Wire;
using HandLab.Server.Access;
using HandLab.Server.Api;

namespace HandLab.Server.Stations;

internal static class StationsApi
{
    public static RouteGroupBuilder MapStations(this RouteGroupBuilder api)
    {
        var stations = api.MapGroup("/stations").WithTags("Stations");
        stations
            .MapGet("", ([AsParameters] PageRequest page, StationRegistry registry, CancellationToken cancellation) =>
                registry.ListAsync(page, cancellation)
            )
            .WithSummary("Lists the paired stations");
        stations
            .MapPost("/pairing-codes", (StationRegistry registry, CancellationToken cancellation) =>
                registry.OfferAsync(cancellation)
            )
            .RequireAuthorization(Rules.Administer)
            .WithSummary("Makes a code with which one station can pair");
        stations
            .MapPost("/pair", (PairingRequest request, StationRegistry registry, CancellationToken cancellation) =>
                registry.PairAsync(request, cancellation)
            )
            .AllowAnonymous()
            .RequireRateLimiting(AccessSetup.GuessingLimit)
            .WithSummary("Exchanges a pairing code for a station's key");
        stations
            .MapGet("/{id:guid}/picture", async (Guid id, StationPictures pictures) =>
                TypedResults.Bytes(
                    await pictures.WatchAsync(id) ?? throw RefusalException.NotFound("picture"),
                    "image/jpeg"
                )
            )
            .RequireAuthorization(Rules.Change)
            .WithMetadata(new Unattended())
            .WithSummary("Gets an idle station's latest picture. The first request only makes it start sending");
        stations
            .MapGet("/checkerboard.svg", () => TypedResults.Text(Tracking.Optics.Checkerboard.Svg, "image/svg+xml"))
            .WithSummary("Gets the board to print for calibrating a lens");
        stations
            .MapDelete("/{id:guid}", (Guid id, StationRegistry registry, CancellationToken cancellation) =>
                registry.RemoveAsync(id, cancellation).ThenNoContentAsync()
            )
            .RequireAuthorization(Rules.Administer)
            .WithSummary("Removes a station: its key stops working, its connection is cut, and its open session ends");
        return api;
    }
}
