using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;

namespace HandLab.Recordings.Mcap;

/// <summary>Reads a recording, finished or not. A damaged batch is skipped, and shows as a gap in the packets' numbers.</summary>
internal sealed class RecordingReader : IReadingSource
{
    private readonly string _path;

    public RecordingReader(string path)
    {
        _path = path;
        using var input = Open();
        Info = RecordingPreamble.Read(input, path);
    }

    public SourceInfo Info { get; }

    /// <summary>False when the last complete read found no end record: the file was cut off, or is still being written.</summary>
    public bool WasFinished { get; private set; }

    public IEnumerable<Reading> Read() => ReadPackets().Select(packet => packet.Reading);

    public IEnumerable<Packet> ReadPackets() => ReadBatches(McapSyntax.Magic.Length).SelectMany(batch => batch.Packets);

    /// <summary>Each batch from a place in the file on, with the place at which it begins.</summary>
    public IEnumerable<(long Position, IReadOnlyList<Packet> Packets)> ReadBatches(long position)
    {
        using var input = Open();
        input.BaseStream.Position = position;
        foreach (var record in input.Records())
        {
            WasFinished = record.Opcode == Opcode.DataEnd;
            if (WasFinished)
                yield break;
            if (record.Opcode == Opcode.Chunk)
                yield return (record.Start, RecordingChunk.Read(input, record, Info) ?? []);
        }
    }

    private BinaryReader Open() =>
        new(new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
}
