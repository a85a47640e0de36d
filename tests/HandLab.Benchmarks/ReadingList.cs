using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;

namespace HandLab.Benchmarks;

/// <summary>Readings held in memory, to run several methods on one rendering or to damage some on purpose.</summary>
internal sealed record ReadingList(SourceInfo Info, List<Reading> Readings) : IReadingSource
{
    public ReadingList(IReadingSource source)
        : this(source.Info, [.. source.Read()]) { }

    public IEnumerable<Reading> Read() => Readings;

    /// <summary>Writes any source as a recording, and returns the path.</summary>
    public static string Save(string path, IReadingSource source)
    {
        using var writer = RecordingWriter.OpenOrCreate(path, source.Info);
        foreach (var batch in Batching.Split(source.Read().Select(new StreamCursors().Number)))
            writer.Append(batch, DateTimeOffset.UnixEpoch);
        writer.Finish();
        return path;
    }
}
