using HandLab.Recordings.Streams;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Stations;

/// <param name="OpenSessionId">The session that is using the station, if any.</param>
public sealed record StationView(Guid Id, string Name, bool IsOnline, SourceKind? Source, IReadOnlyList<string> Streams, Guid? OpenSessionId);

/// <summary>A computer with sensors, on which an agent runs.</summary>
internal sealed class Station
{
    // Stations report every second; this allows for a slow upload in between.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    public Guid Id { get; init; } = Guid.CreateVersion7();
    public required string Name { get; init; }

    /// <summary>Null once the station is removed. Its row stays, because sessions name it.</summary>
    public string? KeyHash { get; init; }

    public DateTimeOffset? LastSeenAt { get; init; }
    public SourceKind? Source { get; init; }
    public string[] Streams { get; init; } = [];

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
        builder.HasIndex(station => station.Name).IsUnique().HasFilter("key_hash IS NOT NULL");
    }

    public void Configure(EntityTypeBuilder<PairingCode> builder) => builder.HasKey(code => code.Hash);
}
