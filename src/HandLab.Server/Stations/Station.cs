using System.Linq.Expressions;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Access;
using HandLab.Server.Database;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Stations;

/// <param name="OpenSessionId">The session that is using the station, if the caller may see it.</param>
public sealed record StationView(
    Guid Id,
    string Name,
    bool IsOnline,
    SourceKind? Source,
    IReadOnlyList<string> Streams,
    Guid? OpenSessionId
)
{
    /// <summary>A session is using it, whoever's that is.</summary>
    public bool IsInUse { get; init; }

    /// <summary>Its camera and the picture's size, if it has a real one.</summary>
    public string? Camera { get; init; }

    /// <summary>Null while it is not connected.</summary>
    public StationHealth? Health { get; init; }
}

internal enum StationKind
{
    Agent,

    /// <summary>A therapist's browser, for one session.</summary>
    Browser,

    /// <summary>Whichever browser has a patient's link.</summary>
    Home,
}

/// <summary>A computer with sensors, on which an agent or a page runs.</summary>
internal sealed class Station
{
    /// <summary>Stations report every second; this allows for a slow upload in between.</summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    /// <summary>The ones that a therapist can choose.</summary>
    public static readonly Expression<Func<Station, bool>> IsPaired = station =>
        station.Kind == StationKind.Agent && station.KeyHash != null;

    public Guid Id { get; init; } = Guid.CreateVersion7();
    public required string Name { get; init; }
    public StationKind Kind { get; init; }

    /// <summary>Null once the station is removed. Its row stays, because sessions name it.</summary>
    public string? KeyHash { get; set; }

    /// <summary>Null for an agent, whose key holds until it is removed.</summary>
    public DateTimeOffset? KeyExpiresAt { get; set; }

    public DateTimeOffset? LastSeenAt { get; init; }
    public SourceKind? Source { get; init; }
    public string[] Streams { get; init; } = [];
    public string? Camera { get; init; }
    public StationHealth? Health { get; init; }

    /// <summary>The ones whose key works.</summary>
    public static Expression<Func<Station, bool>> IsAdmitted(DateTimeOffset now) =>
        station => station.KeyHash != null && (station.KeyExpiresAt == null || station.KeyExpiresAt > now);

    /// <summary>A browser's camera, and its key.</summary>
    public static (Station Station, string Key) InBrowser(StationKind kind, DateTimeOffset now, DateTimeOffset expiry)
    {
        var key = Secrets.Readable(groups: 7);
        return (
            new()
            {
                Name = kind == StationKind.Home ? "At home" : "Browser camera",
                Kind = kind,
                KeyHash = Secrets.Hash(key),
                KeyExpiresAt = expiry,
                LastSeenAt = now - LongestSilence,
                Source = SourceKind.Device,
                Streams = [StreamNames.Color],
            },
            key
        );
    }

    public bool IsOnline(DateTimeOffset now) => now - LastSeenAt < LongestSilence;
}

/// <summary>Lets one station pair, once, for a short time.</summary>
internal sealed class PairingCode
{
    public required string Hash { get; init; }
    public DateTimeOffset ExpiresAt { get; init; }
}

internal sealed class StationTables : IEntityTypeConfiguration<Station>, IEntityTypeConfiguration<PairingCode>
{
    public void Configure(EntityTypeBuilder<Station> builder)
    {
        builder.HasIndex(station => station.KeyHash).IsUnique();
        builder.HasIndex(station => station.Name).IsUnique().HasFilter("key_hash IS NOT NULL AND kind = 'Agent'");
        builder.Property(station => station.Health).AsJson();
    }

    public void Configure(EntityTypeBuilder<PairingCode> builder) => builder.HasKey(code => code.Hash);
}
