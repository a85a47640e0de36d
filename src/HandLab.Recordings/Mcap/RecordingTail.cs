using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Mcap;

/// <summary>Reads a recording while it is being written, each time from where it left off.</summary>
internal sealed class RecordingTail(RecordingReader recording)
{
    private long? _lastBatch;

    /// <summary>
    /// The readings of the whole batches that have been added since the last call. Read them to the end.
    /// </summary>
    public IEnumerable<Reading> ReadNew()
    {
        foreach (var (position, packets) in recording.ReadBatches(_lastBatch ?? McapSyntax.Magic.Length))
        {
            if (position == _lastBatch)
                continue;
            _lastBatch = position;
            foreach (var packet in packets)
                yield return packet.Reading;
        }
    }
}
