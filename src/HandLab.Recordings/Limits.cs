namespace HandLab.Recordings;

/// <summary>The sizes beyond which input is refused. docs/formats.md states them for users.</summary>
internal static class Limits
{
    public const int ImageSide = 4096;
    public const int PayloadBytes = 8 << 20;
    public const int BatchPackets = 4096;

    /// <summary>A batch is closed once it holds this much, so it can exceed it by one payload.</summary>
    public const int BatchBytes = 2 << 20;
    public const int MessageBytes = BatchBytes + PayloadBytes + (1 << 20);

    /// <summary>Recordings keep seconds in a signed 32-bit field.</summary>
    public const double TimestampSeconds = int.MaxValue - 1;
    public const int JsonFileBytes = 1 << 20;
    public const int TableLineChars = 1 << 16;

    public static readonly TimeSpan SessionLength = TimeSpan.FromHours(2);
}
