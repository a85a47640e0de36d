using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Wire;

/// <summary>The next number of each stream.</summary>
internal sealed class StreamCursors
{
    private readonly Dictionary<string, uint> _next = [];

    public Packet Number(Reading reading) => NumberAfter(0, reading);

    /// <param name="lost">Readings that the device made and the station never got. Their numbers stay unused, so the recording shows the loss.</param>
    public Packet NumberAfter(int lost, Reading reading)
    {
        var packet = new Packet(_next.GetValueOrDefault(reading.Stream) + (uint)lost, reading);
        Advance(packet);
        return packet;
    }

    /// <summary>Moves past the packet. False for a repeat.</summary>
    public bool Advance(Packet packet)
    {
        if (packet.Sequence < _next.GetValueOrDefault(packet.Reading.Stream))
            return false;
        _next[packet.Reading.Stream] = packet.Sequence + 1;
        return true;
    }

    public Dictionary<string, uint> ToDictionary() => new(_next);
}
