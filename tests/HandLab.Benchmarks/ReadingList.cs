using HandLab.Recordings.Streams;

namespace HandLab.Benchmarks;

/// <summary>Readings held in memory, to run several methods on one rendering or to damage some on purpose.</summary>
internal sealed record ReadingList(SourceInfo Info, List<Reading> Readings) : IReadingSource
{
    public ReadingList(IReadingSource source)
        : this(source.Info, [.. source.Read()])
    {
    }

    public IEnumerable<Reading> Read() => Readings;
}
