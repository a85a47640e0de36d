using HandLab.Recordings.Streams;
using MessagePack;

namespace HandLab.Recordings.Wire;

/// <summary>A reading with its number. Each stream of a session counts from zero.</summary>
[MessagePackObject]
public sealed record Packet([property: Key(0)] uint Sequence, [property: Key(1)] Reading Reading);
