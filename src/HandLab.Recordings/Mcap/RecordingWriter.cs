using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;

namespace HandLab.Recordings.Mcap;

/// <summary>Appends to a recording. After an exception, dispose it and open the file again.</summary>
internal sealed class RecordingWriter : IDisposable
{
    private readonly FileStream _file;
    private readonly StreamCursors _cursors = new();

    private RecordingWriter(string path)
    {
        _file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        try
        {
            using var input = OpenForReading();
            Source = RecordingPreamble.Read(input, path);
            _file.Position = FindEndOfSoundData(input);
            _file.SetLength(_file.Position);

            // A killed process may have left packets that reached only the page cache. They are about to be acknowledged.
            _file.Flush(flushToDisk: true);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public SourceInfo Source { get; }

    /// <summary>For each stream, every packet below this number is on disk.</summary>
    public Dictionary<string, uint> Next => _cursors.ToDictionary();

    /// <summary>Another writer has changed the file since this one last wrote, so this one must not.</summary>
    public bool IsOvertaken => _file.Length != _file.Position;

    /// <summary>Starts a recording, or continues one from its last whole batch.</summary>
    public static RecordingWriter OpenOrCreate(string path, SourceInfo source)
    {
        if (!File.Exists(path))
        {
            var draft = path + ".new";
            using (var file = File.Create(draft))
            {
                file.Write(McapSyntax.Bytes(output => RecordingPreamble.Write(output, source)));
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path);
        }

        return Open(path);
    }

    public static RecordingWriter Open(string path) => new(path);

    /// <summary>Writes the packets that are not repeats, flushes them to disk, and returns them.</summary>
    public IReadOnlyList<Packet> Append(IEnumerable<Packet> packets, DateTimeOffset arrival)
    {
        var fresh = packets.Where(_cursors.Advance).ToList();
        if (fresh.Count > 0)
        {
            var nanoseconds = (arrival - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;
            _file.Write(McapSyntax.Bytes(output => RecordingChunk.Write(output, Source, fresh, nanoseconds)));
            _file.Flush(flushToDisk: true);
        }

        return fresh;
    }

    /// <summary>Adds the index and footer. Nothing may be appended afterwards.</summary>
    public void Finish()
    {
        using var written = OpenForReading();
        using var output = new BinaryWriter(new BufferedStream(_file));
        RecordingSummary.Write(output, written, Source);
        output.Flush();
        _file.Flush(flushToDisk: true);
    }

    public void Dispose() => _file.Dispose();

    private BinaryReader OpenForReading() =>
        new(new FileStream(_file.Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));

    /// <summary>A batch counts once its chunk and all its indexes are there. Damage further back is left for the reader to skip.</summary>
    private long FindEndOfSoundData(BinaryReader input)
    {
        var end = input.BaseStream.Position;
        List<Packet> batch = [];
        var indexesToCome = 0;
        foreach (var record in input.Records().TakeWhile(record => record.Opcode != Opcode.DataEnd))
        {
            if (record.Opcode is Opcode.Schema or Opcode.Channel)
            {
                end = record.End;
            }
            else if (record.Opcode == Opcode.Chunk)
            {
                batch = RecordingChunk.Read(input, record, Source) ?? [];
                indexesToCome = batch.DistinctBy(packet => packet.Reading.Stream).Count();
            }
            else if (record.Opcode == Opcode.MessageIndex && --indexesToCome == 0)
            {
                batch.ForEach(packet => _cursors.Advance(packet));
                end = record.End;
            }
        }

        return end;
    }
}
