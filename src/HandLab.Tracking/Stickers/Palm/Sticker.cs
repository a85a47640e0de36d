namespace HandLab.Tracking.Stickers.Palm;

/// <summary>The six stickers on the back of the hand.</summary>
internal enum Sticker
{
    Wrist,
    ThumbCmc,
    IndexMcp,
    MiddleMcp,
    RingMcp,
    LittleMcp,
}

internal static class StickerSet
{
    public const int Count = 6;

    public static IReadOnlyList<Sticker> All { get; } = Enum.GetValues<Sticker>();

    /// <summary>As in a clicks file.</summary>
    public static IReadOnlyList<string> Names { get; } =
    ["wrist", "thumb_cmc", "index_mcp", "middle_mcp", "ring_mcp", "little_mcp"];
}
