using SkiaSharp;

namespace HandLab.Agent.Devices;

internal static class Jpeg
{
    private const int Quality = 88;

    /// <param name="degrees">Clockwise, after any mirroring has been undone.</param>
    public static byte[] Encode(SKPixmap pixels, bool isMirrored = false, int degrees = 0)
    {
        if (!isMirrored && degrees == 0)
        {
            using var encoded = pixels.Encode(SKEncodedImageFormat.Jpeg, Quality)
                ?? throw new IOException("A picture could not be encoded.");
            return encoded.ToArray();
        }

        var (width, height) = degrees % 180 == 0 ? (pixels.Width, pixels.Height) : (pixels.Height, pixels.Width);
        using var upright = new SKBitmap(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        using (var canvas = new SKCanvas(upright))
        using (var image = SKImage.FromPixels(pixels))
        {
            canvas.Translate(width / 2f, height / 2f);
            canvas.RotateDegrees(degrees);
            canvas.Scale(isMirrored ? -1 : 1, 1);
            canvas.DrawImage(image, -pixels.Width / 2f, -pixels.Height / 2f);
        }

        using var turned = upright.PeekPixels();
        return Encode(turned);
    }
}
