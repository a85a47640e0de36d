using HandLab.Recordings.Streams;

namespace HandLab.Server.Live;

/// <summary>
/// Readings on their way to a live pipeline. Adding never waits: when the pipeline is behind, the oldest frames go. IMU
/// samples are cheap and a gap hurts their filter, so they have a far longer queue.
/// </summary>
internal sealed class LiveInbox
{
    /// <summary>The first frames set the zero of every angle, so they are never dropped.</summary>
    public const int ProtectedFrames = 40;

    private const int MostFrames = 8, MostReadings = 60_000;

    private readonly LinkedList<(Reading? Depth, Reading Reading, bool MayDrop)> _waiting = [];
    private Reading? _depth;
    private int _droppableFrames, _framesSeen;
    private bool _isClosed;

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

    /// <summary>Blocks for the next reading, which for a colour frame comes with its depth. Null once closed.</summary>
    public (Reading? Depth, Reading Reading, bool IsLast)? Take()
    {
        lock (_waiting)
        {
            while (_waiting.First is null && !_isClosed)
                Monitor.Wait(_waiting);
            if (_waiting.First is not { } first)
                return null;
            Remove(first);
            return (first.Value.Depth, first.Value.Reading, _waiting.Count == 0);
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

        _waiting.AddLast((isFrame ? _depth : null, reading, mayDrop));
        _droppableFrames += mayDrop ? 1 : 0;
        for (var node = _waiting.First; _droppableFrames > MostFrames && node is not null; node = node.Next)
        {
            if (!node.Value.MayDrop)
                continue;
            Remove(node);
            SkippedFrames++;
        }
    }

    private void Remove(LinkedListNode<(Reading? Depth, Reading Reading, bool MayDrop)> node)
    {
        _droppableFrames -= node.Value.MayDrop ? 1 : 0;
        _waiting.Remove(node);
    }
}
