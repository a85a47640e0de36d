using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace HandLab.Server.Live;

/// <summary>Hands updates to viewers. Each has its own short queue, so a slow one misses updates and delays nobody.</summary>
internal sealed class LiveFeed
{
    private const int QueueLength = 8;

    private readonly Lock _gate = new();
    private readonly List<(Guid SessionId, ChannelWriter<LiveUpdate> Queue)> _viewers = [];
    private readonly Dictionary<Guid, LiveUpdate> _latest = [];

    public void Publish(Guid sessionId, LiveUpdate update)
    {
        lock (_gate)
        {
            var numbered = _latest[sessionId] = update with { Number = (_latest.GetValueOrDefault(sessionId)?.Number ?? 0) + 1 };
            foreach (var (_, queue) in _viewers.Where(viewer => viewer.SessionId == sessionId))
                queue.TryWrite(numbered);
        }
    }

    public void Close(Guid sessionId)
    {
        lock (_gate)
        {
            _latest.Remove(sessionId);
            foreach (var (_, queue) in _viewers.Where(viewer => viewer.SessionId == sessionId))
                queue.TryComplete();
        }
    }

    /// <summary>The latest update, and each one after it until the session ends.</summary>
    public async IAsyncEnumerable<LiveUpdate> WatchAsync(Guid sessionId, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var queue = Channel.CreateBounded<LiveUpdate>(new BoundedChannelOptions(QueueLength) { FullMode = BoundedChannelFullMode.DropOldest });
        lock (_gate)
        {
            _viewers.Add((sessionId, queue.Writer));
            if (_latest.TryGetValue(sessionId, out var latest))
                queue.Writer.TryWrite(latest);
        }

        try
        {
            await foreach (var update in queue.Reader.ReadAllAsync(cancellation))
                yield return update;
        }
        finally
        {
            lock (_gate)
                _viewers.Remove((sessionId, queue.Writer));
        }
    }
}
