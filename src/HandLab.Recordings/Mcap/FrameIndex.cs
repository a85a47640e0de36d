using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Mcap;

/// <summary>Finds a recording's colour frames by their seconds from its start. MCAP's own index is by arrival, which a backlog distorts.</summary>
internal sealed class FrameIndex(RecordingReader recording)
{
    private readonly Lock _gate = new();
    private readonly List<double> _times = [];
    private readonly List<(long Batch, uint Sequence)> _places = [];
    private readonly StreamClock _clock = new();
    private long? _lastBatch;
    private double? _start;

    /// <summary>The JPEG that was showing at a moment; null if there are none. The recording may still be growing.</summary>
    public byte[]? At(double seconds)
    {
        // Times that were rounded for storage must still find their own frame.
        const double slack = 0.002;
        (long Batch, uint Sequence) place;
        lock (_gate)
        {
            IndexUntil(seconds + slack);
            if (_times.Count == 0)
                return null;
            place = _places[
                _times.BinarySearch(seconds + slack) is var found && found < 0 ? Math.Max(0, ~found - 1) : found
            ];
        }

        return recording
            .ReadBatches(place.Batch)
            .First()
            .Packets.FirstOrDefault(packet =>
                packet.Sequence == place.Sequence && packet.Reading.Stream == StreamNames.Color
            )
            ?.Reading.Payload;
    }

    private void IndexUntil(double seconds)
    {
        bool HasPassed() => _times.Count > 0 && _times[^1] > seconds;
        if (HasPassed())
            return;
        foreach (
            var (position, packets) in recording
                .ReadBatches(_lastBatch ?? McapSyntax.Magic.Length)
                .Skip(_lastBatch is null ? 0 : 1)
                .TakeWhile(_ => !HasPassed())
        )
        {
            _lastBatch = position;
            foreach (var (sequence, reading) in packets)
            {
                if (reading.Stream != StreamNames.Color || _clock.Admit(reading.Time) is not { } time)
                    continue;
                _times.Add(time - (_start ??= time));
                _places.Add((position, sequence));
            }
        }
    }
}
