namespace HandLab.Recordings.Streams;

/// <summary>A recording or simulation that can be read from its start any number of times, as fast as the caller likes.</summary>
internal interface IReadingSource
{
    SourceInfo Info { get; }

    /// <summary>In the order in which they happened. A depth frame comes just before its colour frame.</summary>
    IEnumerable<Reading> Read();
}
