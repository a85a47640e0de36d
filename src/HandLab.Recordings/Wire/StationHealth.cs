using MessagePack;

namespace HandLab.Recordings.Wire;

/// <summary>How one sensor has done over the last few seconds.</summary>
/// <param name="PerSecond">Null while it is not meant to be running.</param>
/// <param name="LostShare">From 0 to 1; null if the device gives no way to tell.</param>
/// <param name="Problem">Why it delivers nothing, and what to do.</param>
[MessagePackObject]
public sealed record StreamHealth(
    [property: Key(0)] string Stream,
    [property: Key(1)] double? PerSecond,
    [property: Key(2)] double? LostShare,
    [property: Key(3)] string? Problem
);

/// <param name="BacklogBytes">Recorded, and not yet acknowledged by the server.</param>
/// <param name="ClockOffsetSeconds">How far the station's clock is ahead of the server's, to within half the round trip.</param>
[MessagePackObject]
public sealed record StationHealth(
    [property: Key(0)] IReadOnlyList<StreamHealth> Streams,
    [property: Key(1)] long BacklogBytes,
    [property: Key(2)] double? ClockOffsetSeconds,
    [property: Key(3)] double? RoundTripSeconds
)
{
    internal const int LongestProblem = 400;

    internal bool IsValid =>
        Streams is { Count: <= 16 }
        && BacklogBytes >= 0
        && double.IsFinite((ClockOffsetSeconds ?? 0) + (RoundTripSeconds ?? 0))
        && Streams.All(stream =>
            stream
                is {
                    PerSecond: null or (>= 0 and < 1e6),
                    LostShare: null or (>= 0 and <= 1),
                    Problem: null or { Length: <= LongestProblem }
                }
            && Recordings.Streams.StreamNames.All.Contains(stream.Stream)
            && stream.Problem?.Contains('\0') != true
        );
}
