namespace HandLab.Recordings.Wire;

internal static class Batching
{
    public static bool IsFull(int packets, long bytes) => packets >= Limits.BatchPackets || bytes >= Limits.BatchBytes;

    public static IEnumerable<List<Packet>> Split(IEnumerable<Packet> packets)
    {
        var (batch, bytes) = (new List<Packet>(), 0L);
        foreach (var packet in packets)
        {
            batch.Add(packet);
            if (!IsFull(batch.Count, bytes += packet.Reading.Payload.Length))
                continue;
            yield return batch;
            (batch, bytes) = ([], 0);
        }

        if (batch.Count > 0)
            yield return batch;
    }
}
