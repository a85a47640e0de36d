namespace HandLab.Tracking.Stickers.Detection;

/// <summary>RGB space in 32³ cells, so that any question about a pixel's colour is one table look-up.</summary>
internal static class ColorCube
{
    public const int CellCount = 1 << 15;

    public static readonly bool[] IsSkin = Tabulate(LooksLikeSkin);

    public static int CellOf(ReadOnlySpan<byte> bgr) => CellOf(bgr[0], bgr[1], bgr[2]);

    public static int CellOf(int blue, int green, int red) => (red >> 3 << 10) | (green >> 3 << 5) | (blue >> 3);

    public static T[] Tabulate<T>(Func<StickerColor, T> answer) =>
        [
            .. Enumerable
                .Range(0, CellCount)
                .Select(cell => answer(new(Centre(cell >> 10), Centre(cell >> 5), Centre(cell)))),
        ];

    /// <summary>Skin of every tone has nearly the same hue, from pink in cool light to yellow in warm; tones differ in lightness, which this ignores.</summary>
    public static bool LooksLikeSkin(StickerColor color) =>
        color.Hue is <= 45 or >= 335 && color.Saturation is >= 0.08 and <= 0.72;

    private static byte Centre(int level) => (byte)(((level & 31) << 3) + 4);
}
