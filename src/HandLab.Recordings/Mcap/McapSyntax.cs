using System.Text;

namespace HandLab.Recordings.Mcap;

internal enum Opcode : byte
{
    Header = 1,
    Footer = 2,
    Schema = 3,
    Channel = 4,
    Message = 5,
    Chunk = 6,
    MessageIndex = 7,
    ChunkIndex = 8,
    Statistics = 11,
    Metadata = 12,
    MetadataIndex = 13,
    DataEnd = 15,
}

/// <summary>A record's place in a file.</summary>
internal readonly record struct RecordSpan(Opcode Opcode, long Start, long ContentLength)
{
    public const int PrefixBytes = 9;

    public long End => Start + PrefixBytes + ContentLength;
}

/// <summary>The building blocks of the MCAP format (mcap.dev/spec).</summary>
internal static class McapSyntax
{
    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', 0x0D, 0x0A];

    public static void WriteRecord(this BinaryWriter output, Opcode opcode, Action<BinaryWriter> writeContent)
    {
        var content = Bytes(writeContent);
        output.Write((byte)opcode);
        output.Write((long)content.Length);
        output.Write(content);
    }

    public static ReadOnlySpan<byte> Bytes(Action<BinaryWriter> write)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        write(writer);
        return buffer.GetBuffer().AsSpan(0, (int)buffer.Length);
    }

    public static void WritePrefixed(this BinaryWriter output, ReadOnlySpan<byte> bytes)
    {
        output.Write(bytes.Length);
        output.Write(bytes);
    }

    public static void WriteText(this BinaryWriter output, string text) =>
        output.WritePrefixed(Encoding.UTF8.GetBytes(text));

    public static byte[] ReadPrefixed(this BinaryReader input)
    {
        var length = input.ReadUInt32();
        return length <= input.BaseStream.Length - input.BaseStream.Position
            ? input.ReadBytes((int)length)
            : throw new EndOfStreamException();
    }

    public static string ReadText(this BinaryReader input) => Encoding.UTF8.GetString(input.ReadPrefixed());

    /// <summary>
    /// The whole records from the current position on, each with the stream placed at its content. It ends quietly at
    /// a record that was cut off, which is how a crash leaves a file.
    /// </summary>
    public static IEnumerable<RecordSpan> Records(this BinaryReader input)
    {
        var (stream, length) = (input.BaseStream, input.BaseStream.Length);
        for (var start = stream.Position; start + RecordSpan.PrefixBytes <= length; )
        {
            stream.Position = start;
            var record = new RecordSpan((Opcode)input.ReadByte(), start, input.ReadInt64());
            if (record.Opcode == 0 || record.ContentLength < 0 || record.ContentLength > length - stream.Position)
                yield break;
            yield return record;
            start = record.End;
        }
    }
}
