using HandLab.Recordings.Streams;

namespace HandLab.Server.Live;

/// <summary>A reading for a live pipeline. A colour frame comes with its depth.</summary>
/// <param name="IsSkipped">A frame that there was no time for: only its timestamp is left.</param>
/// <param name="IsLast">No other reading is waiting.</param>
internal readonly record struct LiveItem(
    Reading Reading,
    Reading? Depth = null,
    bool IsSkipped = false,
    bool IsLast = false
);

/// <summary>
/// Readings on their way to a live pipeline. Adding never waits: when the pipeline is behind, the oldest frames go. IMU
/// samples are cheap and a gap hurts their filter, so they have a far longer queue.
/// </summary>
internal sealed class LiveInbox
{
    /// <summary>The first frames set the zero of every angle, so they are never dropped.</summary>
    public const int ProtectedFrames = 40;

    private const int MostFrames = 8,
        MostReadings = 60_000;

    private readonly LinkedList<LiveItem> _waiting = [];
    private readonly Queue<LinkedListNode<LiveItem>> _droppable = [];
    private Reading? _depth;
    private int _framesSeen;
    private volatile bool _isClosed;

    public bool IsClosed => _isClosed;

    public int SkippedFrames { get; private set; }

    public void Add(IEnumerable<Reading> readings)
    {
        lock (_waiting)
        {
            foreach (var reading in readings)
                Add(reading);
            Monitor.Pulse(_waiting);
        }
    }

    public void Close()
    {
        lock (_waiting)
        {
            _isClosed = true;
            _waiting.Clear();
            Monitor.Pulse(_waiting);
        }
    }

    /// <summary>Blocks for the next reading. Null once closed.</summary>
    public LiveItem? Take()
    {
        lock (_waiting)
        {
            while (_waiting.First is null && !_isClosed)
                Monitor.Wait(_waiting);
            if (_waiting.First is not { } first)
                return null;
            _waiting.RemoveFirst();
            if (_droppable.TryPeek(out var oldest) && oldest == first)
                _droppable.Dequeue();
            return first.Value with { IsLast = _waiting.Count == 0 };
        }
    }

    private void Add(Reading reading)
    {
        if (reading.Stream == StreamNames.Depth)
        {
            _depth = reading;
            return;
        }

        var isFrame = reading.Stream == StreamNames.Color;
        var mayDrop = isFrame && ++_framesSeen > ProtectedFrames;
        if (_isClosed || _waiting.Count >= MostReadings)
        {
            SkippedFrames += isFrame ? 1 : 0;
            return;
        }

        var node = _waiting.AddLast(new LiveItem(reading, isFrame ? _depth : null));
        if (mayDrop)
            _droppable.Enqueue(node);
        if (_droppable.Count <= MostFrames)
            return;
        var dropped = _droppable.Dequeue();
        dropped.Value = new(dropped.Value.Reading with { Payload = [] }, IsSkipped: true);
        SkippedFrames++;
    }
}
