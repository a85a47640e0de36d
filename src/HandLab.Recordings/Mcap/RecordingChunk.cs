using System.IO.Hashing;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;

namespace HandLab.Recordings.Mcap;

/// <summary>One batch of packets as an uncompressed MCAP chunk. Its checksum tells a finished write from a torn one.</summary>
internal static class RecordingChunk
{
    /// <summary>Two times, two sizes, the checksum and an empty compression name.</summary>
    public const int HeaderBytes = 40;

    private const int MessageHeaderBytes = 22;

    // A message is its payload and under 512 bytes more.
    private const int LargestBytes = Limits.MessageBytes + 512 * Limits.BatchPackets;

    /// <summary>Writes the chunk and its message indexes. Log time is the arrival; device time is inside each message.</summary>
    public static void Write(
        BinaryWriter output,
        SourceInfo source,
        IReadOnlyList<Packet> packets,
        long arrivalNanoseconds
    )
    {
        var offsets = new List<(ushort Channel, long Offset)>();
        output.WriteRecord(Opcode.Chunk, chunk =>
        {
            var records = McapSyntax.Bytes(messages =>
            {
                foreach (var (sequence, reading) in packets)
                {
                    offsets.Add((RecordingPreamble.ChannelOf(source, reading.Stream), messages.BaseStream.Position));
                    messages.WriteRecord(Opcode.Message, message =>
                    {
                        message.Write(offsets[^1].Channel);
                        message.Write(sequence);
                        message.Write(arrivalNanoseconds);
                        message.Write(arrivalNanoseconds);
                        message.Write(RosMessages.Encode(reading));
                    });
                }
            });
            chunk.Write(arrivalNanoseconds);
            chunk.Write(arrivalNanoseconds);
            chunk.Write((long)records.Length);
            chunk.Write(Crc32.HashToUInt32(records));
            chunk.WriteText("");
            chunk.Write((long)records.Length);
            chunk.Write(records);
        });
        foreach (var channel in offsets.GroupBy(entry => entry.Channel, entry => entry.Offset))
        {
            output.WriteRecord(Opcode.MessageIndex, index =>
            {
                index.Write(channel.Key);
                index.Write(channel.Count() * 2 * sizeof(long));
                foreach (var offset in channel)
                {
                    index.Write(arrivalNanoseconds);
                    index.Write(offset);
                }
            });
        }
    }

    /// <summary>The packets of the chunk at the stream's position, or null if it is damaged.</summary>
    public static List<Packet>? Read(BinaryReader input, RecordSpan chunk, SourceInfo source)
    {
        if (chunk.ContentLength is < HeaderBytes or > LargestBytes)
            return null;
        var checksum = BitConverter.ToUInt32(input.ReadBytes(HeaderBytes), 3 * sizeof(long));
        var records = input.ReadBytes((int)chunk.ContentLength - HeaderBytes);
        if (Crc32.HashToUInt32(records) != checksum)
            return null;

        using var messages = new BinaryReader(new MemoryStream(records));
        try
        {
            return
            [
                .. messages
                    .Records()
                    .Where(record => record.Opcode == Opcode.Message)
                    .Select(record =>
                    {
                        var (stream, sequence) = (source.Streams[messages.ReadUInt16() - 1], messages.ReadUInt32());
                        messages.BaseStream.Position += 2 * sizeof(long);
                        return new Packet(
                            sequence,
                            RosMessages.Decode(
                                stream,
                                messages.ReadBytes((int)record.ContentLength - MessageHeaderBytes)
                            )
                        );
                    }),
            ];
        }
        catch (Exception error)
            when (error is EndOfStreamException or ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            return null;
        }
    }
}
