using System.Runtime.CompilerServices;
using System.Threading.Channels;
using HandLab.Server.Replicas;

namespace HandLab.Server.Live;

/// <summary>An open session's latest update, without its picture.</summary>
/// <param name="IsStalled">Nothing has arrived for a few seconds, so it is not current.</param>
internal sealed record Glance(LiveUpdate Update, bool HasPicture, bool IsStalled);

/// <summary>Hands updates to viewers, on this server or another. Each has its own short queue, so a slow one misses updates and delays nobody.</summary>
internal sealed class LiveFeed
{
    private const int QueueLength = 8;
    private const string Releases = "releases";

    private readonly Lock _gate = new();
    private readonly List<(Guid SessionId, ChannelWriter<LiveUpdate> Queue)> _viewers = [];
    private readonly Dictionary<Guid, Broadcast> _sessions = [];
    private readonly Peers _peers;
    private readonly TimeProvider _time;
    private readonly Func<Guid, Task<Glance?>> _glance;
    private readonly Func<Guid, Task<byte[]?>> _picture;
    private readonly Func<Guid, Task<LiveAngle[]?>> _course;
    private readonly Func<(Guid SessionId, string? Message), Task<Glance?>> _annotate;

    public LiveFeed(Peers peers, TimeProvider time)
    {
        (_peers, _time) = (peers, time);
        _glance = peers.Question<Guid, Glance>("glance", id => Read(id, session => session.Glance()));
        _picture = peers.Question<Guid, byte[]>("picture", id => Read(id, session => session.Jpeg));
        _course = peers.Question<Guid, LiveAngle[]>("course", id => Read(id, session => session.Course.SoFar()));
        _annotate = peers.Question<(Guid SessionId, string? Message), Glance>("annotate", note =>
            Read(note.SessionId, session => session.Annotate(note.Message))
        );
        peers.Listen<(Guid SessionId, bool HasEnded)>(Releases, release =>
            Release(release.SessionId, release.HasEnded)
        );
    }

    /// <summary>The session has ended, or its station now sends to another server.</summary>
    public event Action<Guid>? Released;

    /// <summary>Those that are sent from here or watched here.</summary>
    public IReadOnlyList<Guid> Sessions
    {
        get
        {
            lock (_gate)
                return [.. _sessions.Keys.Union(_viewers.Select(viewer => viewer.SessionId))];
        }
    }

    public void Publish(Guid sessionId, LiveUpdate update)
    {
        Broadcast? session;
        lock (_gate)
        {
            if (!_sessions.TryGetValue(sessionId, out session))
            {
                session = _sessions[sessionId] = new(_time);
                _ = _peers.SendAsync(Releases, (sessionId, false));
            }

            update = session.Add(update);
            foreach (var (_, queue) in _viewers.Where(viewer => viewer.SessionId == sessionId))
                queue.TryWrite(update);
        }

        _ = session.RelayAsync(() => _peers.SendAsync(ChannelOf(sessionId), update));
    }

    /// <summary>Shows the patient a message from the next update on, or with null marks the present moment.</summary>
    public Task AnnotateAsync(Guid sessionId, string? message) => _annotate((sessionId, message));

    public Task<Glance?> GlanceAsync(Guid sessionId) => _glance(sessionId);

    public Task<byte[]?> PictureAsync(Guid sessionId) => _picture(sessionId);

    public async Task<LiveAngle[]> CourseAsync(Guid sessionId) => await _course(sessionId) ?? [];

    /// <summary>Ends the session's feed on every server.</summary>
    public void Close(Guid sessionId)
    {
        Release(sessionId, hasEnded: true);
        _ = _peers.SendAsync(Releases, (sessionId, true));
    }

    /// <summary>The latest update, and each one after it until the session ends.</summary>
    public async IAsyncEnumerable<LiveUpdate> WatchAsync(
        Guid sessionId,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var queue = Channel.CreateBounded<LiveUpdate>(
            new BoundedChannelOptions(QueueLength) { FullMode = BoundedChannelFullMode.DropOldest }
        );
        using var fromElsewhere = _peers.Listen<LiveUpdate>(ChannelOf(sessionId), update =>
            queue.Writer.TryWrite(update)
        );
        lock (_gate)
        {
            _viewers.Add((sessionId, queue.Writer));
            if (_sessions.TryGetValue(sessionId, out var session))
                queue.Writer.TryWrite(session.Latest);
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

    private static string ChannelOf(Guid sessionId) => $"live:{sessionId}";

    private T? Read<T>(Guid sessionId, Func<Broadcast, T?> read)
        where T : class
    {
        lock (_gate)
            return _sessions.TryGetValue(sessionId, out var session) ? read(session) : null;
    }

    private void Release(Guid sessionId, bool hasEnded)
    {
        Released?.Invoke(sessionId);
        lock (_gate)
        {
            _sessions.Remove(sessionId);
            foreach (var (_, queue) in _viewers.Where(viewer => hasEnded && viewer.SessionId == sessionId))
                queue.TryComplete();
        }
    }
}
