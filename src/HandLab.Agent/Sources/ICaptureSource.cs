using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;

namespace HandLab.Agent.Sources;

/// <param name="Lost">How many of its stream went missing just before it; null if there is no telling.</param>
internal readonly record struct Captured(Reading Reading, int? Lost = null);

/// <summary>The sensors of a station. Only a simulator cares which side the session is for, and why.</summary>
internal interface ICaptureSource : IDisposable
{
    SourceInfo Info { get; }

    IReadOnlyList<StreamHealth> Health { get; }

    /// <summary>The current reading of each stream, for setting up a session.</summary>
    IReadOnlyList<Reading> Preview(Assignment session);

    /// <summary>Readings as they happen, blocking between them, until the source ends or is stopped.</summary>
    /// <param name="zero">The moment of <see cref="StationClock"/> from which devices' readings count their time.</param>
    IEnumerable<Captured> Capture(Assignment session, double zero, CancellationToken stop);
}
