using MessagePack;

namespace HandLab.Recordings.Streams;

/// <summary>One thing that a sensor delivered, exactly as it is sent and stored.</summary>
/// <param name="TimeNanoseconds">On the device's own clock.</param>
/// <param name="Payload">A JPEG for colour, a 16-bit PNG for depth, or six little-endian doubles for an IMU.</param>
[MessagePackObject]
public sealed record Reading(
    [property: Key(0)] string Stream,
    [property: Key(1)] long TimeNanoseconds,
    [property: Key(2)] byte[] Payload
)
{
    internal double Time => TimeNanoseconds / 1e9;

    internal static Reading At(double seconds, string stream, byte[] payload) =>
        new(stream, (long)Math.Round(seconds * 1e9), payload);
}
