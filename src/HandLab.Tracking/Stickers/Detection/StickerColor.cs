using System.Globalization;
using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Tracking.Stickers.Detection;

internal readonly record struct StickerColor(byte Red, byte Green, byte Blue)
{
    /// <summary>The paper's colour first, then others that stickers are sold in. Red must be picked, because creases and nails are red too.</summary>
    public static IReadOnlyList<StickerColor> Common { get; } =
    [new(30, 80, 190), new(40, 170, 70), new(30, 175, 190), new(210, 50, 160), new(120, 50, 190), new(225, 215, 40)];

    public int Chroma => Brightest - Math.Min(Red, Math.Min(Green, Blue));
    public double Saturation => Brightest == 0 ? 0 : (double)Chroma / Brightest;

    /// <summary>Degrees, from 0 up to 360.</summary>
    public double Hue =>
        Chroma == 0 ? 0
        : Brightest == Red ? (60.0 * (Green - Blue) / Chroma + 360) % 360
        : Brightest == Green ? 60.0 * (Blue - Red) / Chroma + 120
        : 60.0 * (Red - Green) / Chroma + 240;

    /// <summary>False for white, grey, black and skin colours, which cannot be told from a hand or its shadows.</summary>
    public bool IsTrackable => Saturation >= 0.25 && Chroma >= 24 && !ColorCube.LooksLikeSkin(this);

    private byte Brightest => Math.Max(Red, Math.Max(Green, Blue));

    public static StickerColor? Parse(string? hex) =>
        hex?.Trim().TrimStart('#') is { Length: 6 } digits
        && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var rgb)
            ? new((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb)
            : null;

    /// <summary>The typical sticker colour at the pixels, forgiving a click that just misses. Null if they show none.</summary>
    public static StickerColor? PickAt(Mat image, IEnumerable<Vec2> pixels)
    {
        var reach = Math.Max(3, Math.Max(image.Width, image.Height) / 160);
        var colors = (
            from pixel in pixels
            from y in Enumerable.Range((int)Math.Round(pixel.Y) - reach, 2 * reach + 1)
            from x in Enumerable.Range((int)Math.Round(pixel.X) - reach, 2 * reach + 1)
            where x >= 0 && y >= 0 && x < image.Width && y < image.Height
            let bgr = image.At<Vec3b>(y, x)
            let color = new StickerColor(bgr.Item2, bgr.Item1, bgr.Item0)
            where color.IsTrackable
            orderby color.Chroma descending
            select color
        ).ToList();

        // The duller half is the sticker's rim, mixed with skin.
        return colors.Count < 4 ? null : Median(colors[..(colors.Count / 2)]);
    }

    public static StickerColor Median(IReadOnlyList<StickerColor> colors)
    {
        byte Middle(Func<StickerColor, byte> channel) => colors.Select(channel).Order().ElementAt(colors.Count / 2);
        return new(Middle(color => color.Red), Middle(color => color.Green), Middle(color => color.Blue));
    }

    public double HueDistance(double hue) => Math.Abs(Math.IEEERemainder(Hue - hue, 360));

    public override string ToString() => $"#{Red:x2}{Green:x2}{Blue:x2}";
}
