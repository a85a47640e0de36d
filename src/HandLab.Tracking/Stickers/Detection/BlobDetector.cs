using System.Runtime.InteropServices;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.Tracking.Stickers.Detection;

/// <summary>Finds connected patches of the reference colour, and keeps those whose histogram resembles it (section III-A).</summary>
internal sealed class BlobDetector
{
    private const double WidestHueDistance = 30,
        LeastSimilarity = 0.6;
    private const int LeastChroma = 14,
        LeastArea = 4;

    // Keeps the cost of a frame bounded in front of a patterned cloth.
    private const int MostMeasured = 96,
        MostKept = 16;

    private readonly byte[] _isCandidate;
    private readonly ColorHistogram _reference;
    private readonly double _depthUnit;

    public BlobDetector(StickerColor color, double depthUnitMetres)
    {
        OpenCvRuntime.Configure();
        (Color, _reference, _depthUnit) = (color, ColorHistogram.Of(color), depthUnitMetres);
        _isCandidate = ColorCube.Tabulate(cell =>
            cell.Chroma >= LeastChroma
            && cell.Saturation >= 0.4 * color.Saturation
            && color.HueDistance(cell.Hue) <= WidestHueDistance
            && !ColorCube.LooksLikeSkin(cell)
                ? byte.MaxValue
                : byte.MinValue
        );
    }

    public StickerColor Color { get; }

    /// <summary>The blobs in a region, or in the whole image; those most surrounded by skin first.</summary>
    public Blob[] Detect(Mat image, Mat? depth, Rect? region = null)
    {
        var whole = new Rect(default, image.Size());
        var area = (region ?? whole).Intersect(whole);
        if (area.Width <= 0 || area.Height <= 0)
            return [];
        using var mask = Mask(image, area);
        var largestSide = Math.Max(whole.Width, whole.Height) / 8;
        var patches = Patches
            .Of(mask)
            .Where(patch => patch.Area >= LeastArea && Math.Max(patch.Box.Width, patch.Box.Height) <= largestSide)
            .OrderByDescending(patch => patch.Area)
            .Take(MostMeasured);

        var blobs = new List<Blob>();
        var meter = new BlobMeter(image, depth, _depthUnit, Color, _isCandidate);
        foreach (var (box, _) in patches)
        {
            var placed = box + area.Location;
            if (meter.Histogram(placed).SimilarityTo(_reference) >= LeastSimilarity)
                blobs.AddRange(meter.Measure(placed));
        }

        return [.. blobs.OrderByDescending(blob => blob.SkinShare).Take(MostKept)];
    }

    public static ReadOnlySpan<byte> BytesOf(Mat image) => MemoryMarshal.AsBytes(image.AsSpan<Vec3b>());

    private Mat Mask(Mat image, Rect area)
    {
        var mask = new Mat(area.Size, MatType.CV_8UC1);
        var pixels = image.AsSpan<Vec3b>();
        var cells = mask.AsSpan<byte>();
        var (width, isCandidate) = (image.Width, _isCandidate);
        for (var y = 0; y < area.Height; y++)
        {
            var source = pixels.Slice((area.Y + y) * width + area.X, area.Width);
            var row = cells.Slice(y * area.Width, source.Length);
            for (var x = 0; x < source.Length; x++)
                row[x] = isCandidate[ColorCube.CellOf(source[x].Item0, source[x].Item1, source[x].Item2)];
        }

        return mask;
    }
}
