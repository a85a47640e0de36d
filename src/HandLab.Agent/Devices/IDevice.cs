using HandLab.Agent.Sources;
using HandLab.Recordings.Streams;

namespace HandLab.Agent.Devices;

/// <summary>Something on a cable.</summary>
internal interface IDevice
{
    string Name { get; }

    /// <summary>Its streams are known from the start, and its camera and lens once it has been open.</summary>
    SourceInfo Info { get; }

    /// <summary>Opens it, and gives its readings on <see cref="StationClock"/>. Throws when it cannot be opened or is gone, and can then be called again.</summary>
    IEnumerable<Captured> Read(CancellationToken stop);
}
