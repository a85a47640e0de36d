using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Networks;

/// <summary>Finds hands with the palm network.</summary>
internal static class PalmDetector
{
    private const int ValuesPerAnchor = 18;
    private const double MostOverlap = 0.3;

    private static readonly Vec2[] Anchors =
    [
        .. from layer in new[] { (Cells: 24, Each: 2), (Cells: 12, Each: 6) }
        from cell in Enumerable.Range(0, layer.Cells * layer.Cells)
        from repeat in Enumerable.Range(0, layer.Each)
        select new Vec2(cell % layer.Cells + 0.5, cell / layer.Cells + 0.5) / layer.Cells,
    ];

    public static Crop Whole(Mat picture) =>
        new(new Vec2(picture.Width - 1, picture.Height - 1) / 2, Math.Max(picture.Width, picture.Height), 0);

    /// <summary>A crop for the landmark network around each palm in the region, the likeliest first.</summary>
    public static List<Crop> Find(Mat picture, Crop region, double leastScore = 0.5)
    {
        using var cut = region.Cut(picture, Network.Palm.Side, BorderTypes.Constant);
        var outputs = Network.Palm.Run(cut);
        var boxes = Enumerable
            .Range(0, Anchors.Length)
            .Select(anchor => (Anchor: anchor, Score: 1 / (1 + Math.Exp(-outputs[1][anchor]))))
            .Where(found => found.Score >= leastScore)
            .Select(found =>
                Decode(outputs[0].AsSpan(found.Anchor * ValuesPerAnchor), Anchors[found.Anchor], found.Score)
            )
            .OrderByDescending(box => box.Score)
            .ToList();

        // Overlapping boxes are one palm, and are averaged by their scores.
        var crops = new List<Crop>();
        while (boxes is [var best, ..])
        {
            var same = boxes.FindAll(box => box == best || Overlap(box, best) > MostOverlap);
            boxes.RemoveAll(same.Contains);
            Vec2 Mean(Func<Box, Vec2> part) =>
                same.Aggregate(default(Vec2), (sum, box) => sum + part(box) * box.Score) / same.Sum(box => box.Score);
            var size = Mean(box => box.Size) * region.Size;
            var crop = new Crop(
                region.ToPicture(Mean(box => box.Centre)),
                2.6 * Math.Max(size.X, size.Y),
                Crop.Upright(region.ToPicture(Mean(box => box.Knuckle)) - region.ToPicture(Mean(box => box.Wrist)))
            );
            crops.Add(crop with { Centre = crop.Centre - crop.Down * (size.Y / 2) });
        }

        return crops;
    }

    private static Box Decode(ReadOnlySpan<float> values, Vec2 anchor, double score)
    {
        static Vec2 Pair(ReadOnlySpan<float> values, int index) =>
            new Vec2(values[2 * index], values[2 * index + 1]) / Network.Palm.Side;
        return new(
            score,
            anchor + Pair(values, 0),
            Pair(values, 1),
            anchor + Pair(values, 2),
            anchor + Pair(values, 4)
        );
    }

    /// <summary>Intersection over union.</summary>
    private static double Overlap(Box a, Box b)
    {
        static double Shared(double apart, double first, double second) =>
            Math.Clamp((first + second) / 2 - Math.Abs(apart), 0, Math.Max(0, Math.Min(first, second)));
        var shared =
            Shared(a.Centre.X - b.Centre.X, a.Size.X, b.Size.X) * Shared(a.Centre.Y - b.Centre.Y, a.Size.Y, b.Size.Y);
        return shared / (a.Size.X * a.Size.Y + b.Size.X * b.Size.Y - shared);
    }

    /// <summary>In shares of the searched region.</summary>
    private readonly record struct Box(double Score, Vec2 Centre, Vec2 Size, Vec2 Wrist, Vec2 Knuckle);
}
