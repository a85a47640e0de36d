namespace HandLab.Recordings.Streams;

/// <summary>
/// Gives each reading its seconds since the recording began. The camera and the IMUs have clocks of their own, each
/// counted from its first reading.
/// </summary>
internal sealed class Timeline
{
    private readonly Dictionary<string, (StreamClock Clock, double Elapsed)> _streams = [];
    private double? _cameraStart,
        _imuStart;

    /// <summary>A reading with a bad timestamp keeps its place after the one before it.</summary>
    public double Elapsed(Reading reading)
    {
        var (clock, elapsed) = _streams.TryGetValue(reading.Stream, out var known) ? known : (new StreamClock(), 0);
        if (clock.Admit(reading.Time) is { } time)
            elapsed = time - (StreamNames.PlaceOf(reading.Stream) is null ? _cameraStart ??= time : _imuStart ??= time);
        _streams[reading.Stream] = (clock, elapsed);
        return elapsed;
    }

    /// <summary>Interleaves sequences as they happened, keeping the order within each.</summary>
    public static IEnumerable<Reading> Merge(IEnumerable<IEnumerable<Reading>> sequences)
    {
        var timeline = new Timeline();
        var cursors = sequences.Select(sequence => sequence.GetEnumerator()).ToList();
        var next = new PriorityQueue<int, (double Elapsed, int Index)>();
        void Advance(int index)
        {
            if (cursors[index].MoveNext())
                next.Enqueue(index, (timeline.Elapsed(cursors[index].Current), index));
        }

        try
        {
            for (var index = 0; index < cursors.Count; index++)
                Advance(index);
            while (next.TryDequeue(out var index, out _))
            {
                yield return cursors[index].Current;
                Advance(index);
            }
        }
        finally
        {
            cursors.ForEach(cursor => cursor.Dispose());
        }
    }
}
