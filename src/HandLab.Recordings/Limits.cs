namespace HandLab.Recordings;

/// <summary>The sizes beyond which input is refused. docs/formats.md and docs/motion-lab.md state them for users.</summary>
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

    /// <summary>Two hours at 400 Hz.</summary>
    public const int ImuRows = 3_000_000;
    public const int ImuFiles = 64;

    public const int Markers = 1000;
    public const int MarkerFrames = 2_000_000;

    /// <summary>Frames times markers. Each takes 24 bytes of memory.</summary>
    public const int MarkerPositions = 40_000_000;
    public const int MarkerLineChars = 1 << 18;

    public static readonly TimeSpan SessionLength = TimeSpan.FromHours(2);
}
