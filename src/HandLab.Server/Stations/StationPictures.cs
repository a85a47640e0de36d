using HandLab.Recordings.Images;
using HandLab.Recordings.Streams;
using HandLab.Server.Replicas;
using Microsoft.Extensions.Caching.Memory;

namespace HandLab.Server.Stations;

/// <summary>Idle stations' pictures. A station sends them only while someone is looking, and none is kept.</summary>
internal sealed class StationPictures(IMemoryCache cache, Peers peers)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(5);

    private readonly Func<Guid, Task<byte[]?>> _watch = peers.Question<Guid, byte[]>("station", stationId =>
    {
        cache.Set((nameof(IsWatched), stationId), true, Lifetime);
        return cache.Get<byte[]>((nameof(StationPictures), stationId));
    });

    public bool IsWatched(Guid stationId) => cache.TryGetValue((nameof(IsWatched), stationId), out _);

    /// <summary>The latest, or null. Asking makes the station send more.</summary>
    public Task<byte[]?> WatchAsync(Guid stationId) => _watch(stationId);

    public void Show(Guid stationId, IEnumerable<Reading> readings)
    {
        if (
            IsWatched(stationId)
            && readings.FirstOrDefault(reading =>
                reading.Stream == StreamNames.Color && ImageHeader.IsSoundJpeg(reading.Payload)
            )
                is { } picture
        )
        {
            cache.Set((nameof(StationPictures), stationId), picture.Payload, Lifetime);
        }
    }
}
