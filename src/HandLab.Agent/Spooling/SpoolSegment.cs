using System.Buffers.Binary;
using System.IO.Hashing;
using HandLab.Recordings;
using HandLab.Recordings.Wire;
using MessagePack;

namespace HandLab.Agent.Spooling;

/// <summary>A spool file is a series of entries: length, CRC-32, then a packet in MessagePack.</summary>
internal static class SpoolSegment
{
    private const int PrefixBytes = 8;

    public static byte[] Encode(Packet packet)
    {
        byte[] entry = [0, 0, 0, 0, 0, 0, 0, 0, .. MessagePackSerializer.Serialize(packet)];
        BinaryPrimitives.WriteInt32LittleEndian(entry, entry.Length - PrefixBytes);
        BinaryPrimitives.WriteUInt32LittleEndian(entry.AsSpan(4), Crc32.HashToUInt32(entry.AsSpan(PrefixBytes)));
        return entry;
    }

    /// <summary>Each packet from the offset on, with the offset after it. Ends at an entry that is not all there, and skips a damaged one.</summary>
    public static IEnumerable<(Packet Packet, long End)> Read(string path, long offset)
    {
        using var input = new BinaryReader(
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
        );
        var (file, size) = (input.BaseStream, input.BaseStream.Length);
        for (file.Position = offset; file.Position + PrefixBytes <= size; )
        {
            var (length, checksum) = (input.ReadInt32(), input.ReadUInt32());
            if (length is <= 0 or > Limits.MessageBytes || length > size - file.Position)
                yield break;
            var bytes = input.ReadBytes(length);
            if (Crc32.HashToUInt32(bytes) == checksum)
                yield return (MessagePackSerializer.Deserialize<Packet>(bytes), file.Position);
        }
    }
}
