using OpenCvSharp;

namespace HandLab.Tracking.Stickers.Detection;

/// <summary>The paper's first step (section III-A): locate the hand by its skin.</summary>
internal static class HandRegion
{
    private const int CellsAcross = 160;

    /// <summary>The box around the largest patch of skin, or null if there is none.</summary>
    public static Rect? Find(Mat image)
    {
        var step = Math.Max(
            1,
            Math.Min(Math.Max(image.Width, image.Height) / CellsAcross, Math.Min(image.Width, image.Height))
        );
        var (width, columns, rows) = (image.Width, image.Width / step, image.Height / step);
        using var skin = new Mat(rows, columns, MatType.CV_8UC1);
        var cells = skin.AsSpan<byte>();
        var pixels = BlobDetector.BytesOf(image);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = ColorCube.IsSkin[
                ColorCube.CellOf(pixels[(3 * step * (cell / columns * width + cell % columns))..])
            ]
                ? byte.MaxValue
                : byte.MinValue;
        }

        // Closing joins the fingers to the palm across the row of stickers.
        using var kernel = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(5, 5));
        Cv2.MorphologyEx(skin, skin, MorphTypes.Close, kernel);
        if (Patches.Of(skin).OrderByDescending(component => component.Area).ToArray() is not [var (box, _), ..])
            return null;
        return Rect.Inflate(
            new Rect(box.X * step, box.Y * step, box.Width * step, box.Height * step),
            3 * step,
            3 * step
        );
    }
}
