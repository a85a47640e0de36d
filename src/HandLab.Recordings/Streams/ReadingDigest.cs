using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace HandLab.Recordings.Streams;

/// <summary>
/// A checksum of a series of readings, which tells whether two passes over a recording read the same.
/// </summary>
internal sealed class ReadingDigest
{
    private readonly XxHash128 _hash = new();

    public int Count { get; private set; }

    public void Add(Reading reading)
    {
        _hash.Append(MemoryMarshal.AsBytes(reading.Stream.AsSpan()));
        _hash.Append(MemoryMarshal.AsBytes<long>([reading.TimeNanoseconds, reading.Payload.Length]));
        _hash.Append(reading.Payload);
        Count++;
    }

    public bool Matches(ReadingDigest other) =>
        _hash.GetCurrentHashAsUInt128() == other._hash.GetCurrentHashAsUInt128();
}
