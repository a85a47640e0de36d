using HandLab.Recordings;
using Microsoft.Extensions.Configuration;

namespace HandLab.Server.Hosting;

internal sealed record IdentityProvider(Uri Authority, string ClientId, string? ClientSecret);

/// <summary>What a clinic sets in the environment. A value that makes no sense stops the start, since a guess might delete video or leave a door open.</summary>
/// <param name="VideoLifetime">Null keeps it for ever.</param>
/// <param name="PublicAddress">The one that patients use, if it is not the therapists' own.</param>
/// <param name="Redis">Null for a server on its own.</param>
internal sealed record ClinicSettings(
    TimeSpan IdleTime,
    int RequestsPerMinute,
    TimeSpan? VideoLifetime,
    Uri? PublicAddress,
    string? Redis,
    IdentityProvider? Organisation
)
{
    public static ClinicSettings Read(IConfiguration configuration)
    {
        string? Text(string name) =>
            string.IsNullOrWhiteSpace(configuration[name]) ? null : configuration[name]!.Trim();
        int? Number(string name, int least, int most) =>
            Text(name) is not { } text ? null
            : int.TryParse(text, out var number) && number >= least && number <= most ? number
            : throw new BadInputException($"{name}: \"{text}\" is not a whole number from {least} to {most}.");
        Uri? Address(string name) =>
            Text(name) is not { } text ? null
            : Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" ? uri
            : throw new BadInputException($"{name}: \"{text}\" is not an address such as https://example.org.");

        var authority = Address("HANDLAB_OIDC_AUTHORITY");
        if (authority is { Scheme: "http", IsLoopback: false })
            throw new BadInputException("HANDLAB_OIDC_AUTHORITY: the address must begin with https://.");
        return new(
            TimeSpan.FromMinutes(Number("HANDLAB_IDLE_MINUTES", 2, 720) ?? 30),
            Number("HANDLAB_REQUESTS_PER_MINUTE", 10, 10_000_000) ?? 30_000,
            Number("HANDLAB_VIDEO_DAYS", 1, 36_500) is { } days ? TimeSpan.FromDays(days) : null,
            Address("HANDLAB_PUBLIC_URL"),
            Text(Replicas.ReplicaSetup.Setting),
            authority is null
                ? null
                : new(
                    authority,
                    Text("HANDLAB_OIDC_CLIENT_ID")
                        ?? throw new BadInputException(
                            "HANDLAB_OIDC_CLIENT_ID: it is needed with HANDLAB_OIDC_AUTHORITY."
                        ),
                    Text("HANDLAB_OIDC_CLIENT_SECRET")
                )
        );
    }
}
