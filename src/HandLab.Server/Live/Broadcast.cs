namespace HandLab.Server.Live;

/// <summary>What the feed keeps of a session whose station sends to this server.</summary>
internal sealed class Broadcast(TimeProvider time)
{
    private const int MostInFlight = 8;

    private static readonly TimeSpan MessageLifetime = TimeSpan.FromSeconds(12),
        Stalled = TimeSpan.FromSeconds(3),
        Unwatched = TimeSpan.FromSeconds(0.5);

    private (string? Text, long SentAt) _message;
    private double[] _marks = [];
    private long _heardAt,
        _unwatchedAt;
    private int _inFlight;

    public LiveUpdate Latest { get; private set; } = new();

    public byte[]? Jpeg { get; private set; }

    public LiveCourse Course { get; } = new();

    /// <summary>Returns the update as viewers get it: numbered, and with what therapists have added.</summary>
    public LiveUpdate Add(LiveUpdate update)
    {
        (Jpeg, _heardAt) = (update.Jpeg ?? Jpeg, time.GetTimestamp());
        foreach (var angle in update.Angles)
            Course.Add(angle);
        return Latest = update with
        {
            Number = Latest.Number + 1,
            Message = time.GetElapsedTime(_message.SentAt) < MessageLifetime ? _message.Text : null,
            Marks = _marks,
        };
    }

    public Glance Annotate(string? message)
    {
        (_message, _marks) = message is null
            ? (_message, [.. _marks, Latest.Elapsed])
            : ((message, time.GetTimestamp()), _marks);
        return Glance();
    }

    public Glance Glance() =>
        new(Latest with { Jpeg = null }, Jpeg is not null, time.GetElapsedTime(_heardAt) > Stalled);

    /// <summary>Sends to the other servers, but only now and then while nobody listens, and not at all while Redis is behind.</summary>
    /// <param name="send">Returns how many listen.</param>
    public async Task RelayAsync(Func<Task<long>> send)
    {
        if (
            Interlocked.Increment(ref _inFlight) <= MostInFlight
            && time.GetElapsedTime(_unwatchedAt) > Unwatched
            && await send() == 0
        )
        {
            _unwatchedAt = time.GetTimestamp();
        }

        Interlocked.Decrement(ref _inFlight);
    }
}
