using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Tracking.Stickers.Detection;

/// <summary>Measures a patch to a fraction of a pixel, by weighting each pixel with how much sticker it holds.</summary>
internal readonly ref struct BlobMeter
{
    // Further from the blob's median depth than this, a pixel shows the background or something in front.
    private const double SameSurfaceMetres = 0.012;

    private readonly ReadOnlySpan<byte> _pixels;
    private readonly ReadOnlySpan<ushort> _depth;
    private readonly byte[] _isCandidate;
    private readonly Rect _whole;
    private readonly double _depthUnit;
    private readonly Vec3 _tint;

    public BlobMeter(Mat image, Mat? depth, double depthUnit, StickerColor color, byte[] isCandidate)
    {
        _pixels = BlobDetector.BytesOf(image);
        _depth = depth is null ? [] : depth.AsSpan<ushort>();
        (_whole, _depthUnit, _isCandidate) = (new Rect(default, image.Size()), depthUnit, isCandidate);
        var grey = (color.Red + color.Green + color.Blue) / 3.0;
        _tint = new Vec3(color.Blue - grey, color.Green - grey, color.Red - grey).Normalized();
    }

    public ColorHistogram Histogram(Rect box)
    {
        var histogram = new ColorHistogram();
        for (var y = box.Top; y < box.Bottom; y++)
        {
            for (var x = box.Left; x < box.Right; x++)
            {
                if (ColorCube.CellOf(At(x, y)) is var cell && _isCandidate[cell] != 0)
                    histogram.Add(cell);
            }
        }

        return histogram;
    }

    /// <summary>The patch as one blob, or as several where stickers lie so close that their blurred rims touch.</summary>
    public List<Blob> Measure(Rect box)
    {
        const double roundEnough = 0.7;
        if (Measure(box, rivals: []) is not { } whole)
            return [];
        var cores = whole.Roundness < roundEnough ? Cores(box) : [];
        if (cores.Length < 2)
            return [whole];
        var blobs = new List<Blob>();
        foreach (var core in cores)
        {
            if (Measure(core, [.. cores.Where(other => other != core).Select(CentreOf)]) is { } blob)
                blobs.Add(blob);
        }

        return blobs;
    }

    private static Vec2 CentreOf(Rect box) => new(box.X + (box.Width - 1) / 2.0, box.Y + (box.Height - 1) / 2.0);

    /// <summary>The separate parts that remain when only strongly tinted pixels are kept.</summary>
    private Rect[] Cores(Rect box)
    {
        var level = double.Lerp(Math.Max(0, Surroundings(box).MeanTint), Peak(box).Tint, 0.6);
        using var mask = new Mat(box.Size, MatType.CV_8UC1);
        var cells = mask.AsSpan<byte>();
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] =
                Tint(box.X + cell % box.Width, box.Y + cell / box.Width) >= level ? byte.MaxValue : byte.MinValue;
        }

        var parts = Patches.Of(mask);
        var leastArea = Math.Max(4, parts.Select(part => part.Area).DefaultIfEmpty().Max() / 5);
        return
        [
            .. parts
                .Where(part => part.Area >= leastArea)
                .Select(part => part.Box + box.Location)
                .Take(Palm.StickerSet.Count),
        ];
    }

    /// <param name="rivals">Centres of neighbouring stickers, which keep the pixels nearest to them.</param>
    private Blob? Measure(Rect box, Vec2[] rivals)
    {
        var (skinShare, surroundingTint) = Surroundings(box);
        var (peakTint, color) = Peak(box);
        var floor = Math.Max(0, surroundingTint);
        if (peakTint - floor < 8)
            return null;

        var weights = new List<(int X, int Y, double Weight)>();
        var (total, sum) = (0.0, default(Vec2));
        var padded = Rect.Inflate(box, 1, 1).Intersect(_whole);
        for (var y = padded.Top; y < padded.Bottom; y++)
        {
            for (var x = padded.Left; x < padded.Right; x++)
            {
                // The ramp's flat ends keep noise in the surroundings and shading inside from moving the centre.
                var weight = Math.Clamp(((Tint(x, y) - floor) / (peakTint - floor) - 0.1) / 0.55, 0, 1);
                if (weight == 0 || IsNearer(rivals, CentreOf(box), new(x, y)))
                    continue;
                weights.Add((x, y, weight));
                (total, sum) = (total + weight, sum + new Vec2(x, y) * weight);
            }
        }

        if (total == 0)
            return null;
        var centre = sum / total;
        var (longest, shortest) = Axes(weights, centre, total);
        var (depth, depthSpread) = DepthOf(weights, total);
        return new(centre, longest, shortest / longest, skinShare, depth, depthSpread / (shortest / 4), color)
        {
            Contrast = peakTint - surroundingTint,
        };
    }

    private static bool IsNearer(Vec2[] rivals, Vec2 centre, Vec2 pixel)
    {
        foreach (var rival in rivals)
        {
            if ((pixel - rival).LengthSquared < (pixel - centre).LengthSquared)
                return true;
        }

        return false;
    }

    /// <summary>The diameters of the ellipse with the same second moments.</summary>
    private static (double Longest, double Shortest) Axes(
        List<(int X, int Y, double Weight)> weights,
        Vec2 centre,
        double total
    )
    {
        const double varianceWithinPixel = 1.0 / 12;
        double xx = varianceWithinPixel,
            xy = 0,
            yy = varianceWithinPixel;
        foreach (var (x, y, weight) in weights)
        {
            var offset = new Vec2(x, y) - centre;
            (xx, xy, yy) = (
                xx + offset.X * offset.X * weight / total,
                xy + offset.X * offset.Y * weight / total,
                yy + offset.Y * offset.Y * weight / total
            );
        }

        var (mean, spread) = ((xx + yy) / 2, double.Hypot((xx - yy) / 2, xy));
        return (4 * Math.Sqrt(mean + spread), 4 * Math.Sqrt(mean - spread));
    }

    private (double Depth, double Spread) DepthOf(List<(int X, int Y, double Weight)> weights, double total)
    {
        var readings = new List<(double Depth, double Weight)>();
        foreach (var (x, y, weight) in weights)
        {
            if (!_depth.IsEmpty && _depth[y * _whole.Width + x] is > 0 and var steps)
                readings.Add((steps * _depthUnit, weight));
        }

        if (readings.Count == 0)
            return (double.NaN, 0);
        readings.Sort();
        var median = readings[readings.Count / 2].Depth;
        readings.RemoveAll(reading => Math.Abs(reading.Depth - median) > SameSurfaceMetres);
        var kept = readings.Sum(reading => reading.Weight);
        if (kept < 0.6 * total)
            return (double.NaN, 0);
        var mean = readings.Sum(reading => reading.Depth * reading.Weight) / kept;
        return (mean, Math.Sqrt(readings.Sum(reading => Math.Pow(reading.Depth - mean, 2) * reading.Weight) / kept));
    }

    private (double SkinShare, double MeanTint) Surroundings(Rect box)
    {
        const int points = 24;
        const double clearance = 2;
        var (skin, counted, tint) = (0, 0, 0.0);
        for (var point = 0; point < points; point++)
        {
            var (sine, cosine) = Math.SinCos(2 * Math.PI * point / points);
            var x = (int)Math.Round(CentreOf(box).X + cosine * (box.Width * 0.56 + clearance));
            var y = (int)Math.Round(CentreOf(box).Y + sine * (box.Height * 0.56 + clearance));

            // A neighbouring sticker is no sign that this one is cut off; the picture's edge is.
            if (_whole.Contains(x, y) && _isCandidate[ColorCube.CellOf(At(x, y))] != 0)
                continue;
            counted++;
            if (!_whole.Contains(x, y))
                continue;
            skin += ColorCube.IsSkin[ColorCube.CellOf(At(x, y))] ? 1 : 0;
            tint += Tint(x, y);
        }

        return counted == 0 ? (0, 0) : ((double)skin / counted, tint / counted);
    }

    private (double Tint, StickerColor Color) Peak(Rect box)
    {
        var peak = (Tint: double.MinValue, Color: default(StickerColor));
        for (var y = box.Top; y < box.Bottom; y++)
        {
            for (var x = box.Left; x < box.Right; x++)
            {
                if (Tint(x, y) is var tint && tint > peak.Tint)
                    peak = (tint, new(At(x, y)[2], At(x, y)[1], At(x, y)[0]));
            }
        }

        return peak;
    }

    /// <summary>How far the pixel lies from grey in the direction of the stickers' colour.</summary>
    private double Tint(int x, int y)
    {
        var bgr = At(x, y);
        return _tint.Dot(new(bgr[0], bgr[1], bgr[2]));
    }

    private ReadOnlySpan<byte> At(int x, int y) => _pixels.Slice(3 * (y * _whole.Width + x), 3);
}
