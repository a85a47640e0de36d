using HandLab.Kinematics.Geometry;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>Evenly spread points of the hand's surface.</summary>
/// <param name="Noise">The standard deviation of a reading in metres, which grows quickly with distance.</param>
internal sealed record DepthCloud(Vec3[] Points, double Noise)
{
    private const double SpacingMetres = 0.0045;

    // Metres by which a depth camera fattens an edge, and how much beyond that is too much, as a share of the hand.
    private const double EdgeBlur = 0.006,
        MostStray = 0.08;
    private const int FewestPoints = 40;

    // Beyond about half a finger's radius, depth does more harm than good.
    private const double MostNoise = 0.0075;

    // Even a flat hand is this far from a plane. Anything flatter is the table, or a sensor that does not resolve the hand.
    private const double LeastRelief = 0.002;

    public static DepthCloud? Of(HandPatch patch, Outline outline)
    {
        if (patch.Depths is not { } depths)
            return null;
        var (points, behind, stray) = (new List<Vec3>(), 0, 0);
        var skin = patch.Skin;
        var zones = patch.Zones;
        var (step, line) = (SpacingMetres / patch.PixelMetres, 0);
        for (var y = 0.0; y < patch.Grid.Side; y += step)
        {
            // Staggered, so that no finger can run along a gap between columns.
            for (var x = step * (line++ * 0.382 % 1); x < patch.Grid.Side; x += step)
            {
                var at = (int)y * patch.Grid.Side + (int)x;
                if (zones[at] >= HandPatch.Zone.Near && skin[at] > 0.5 && patch.IsAtHandDepth(depths[at]))
                {
                    points.Add(CameraView.Ray(patch.Grid.ToPlane((int)x, (int)y)) * depths[at]);
                }
                else if (
                    zones[at] != HandPatch.Zone.Ignored
                    && outline.Excess(patch.Grid.ToPlane(x, y)).Length / patch.Grid.Step.X * patch.PixelMetres
                        > EdgeBlur
                )
                {
                    (stray, behind) = patch.IsAtHandDepth(depths[at]) ? (stray + 1, behind) : (stray, behind + 1);
                }
            }
        }

        // Before a far wall, much at the hand's depth where the colour shows no hand means that the two are out of step or out of line.
        if (stray > MostStray * points.Count && behind > 2 * stray)
            return null;

        // Neighbours lie nearly in line, so the median bend between three of them is noise: √6 × 0.674 standard deviations.
        var noise =
            Enumerable
                .Range(2, Math.Max(0, points.Count - 2))
                .Select(index => Math.Abs(points[index].Z - 2 * points[index - 1].Z + points[index - 2].Z))
                .Median() / 1.65;
        return points.Count >= FewestPoints && noise < MostNoise && Relief(points) > double.Hypot(LeastRelief, noise)
            ? new([.. points], noise)
            : null;
    }

    /// <summary>The root mean square of the depths about their best plane.</summary>
    private static double Relief(List<Vec3> points)
    {
        var (moments, sums) = (default(Mat3), Vec3.Zero);
        foreach (var point in points)
        {
            (moments, sums) = (
                moments + Mat3.Outer(point with { Z = 1 }, point with { Z = 1 }),
                sums + (point with { Z = 1 }) * point.Z
            );
        }

        var plane = moments.Inverse * sums;
        return points.Select(point => point.Z - plane.Dot(point with { Z = 1 })).RootMeanSquare();
    }
}
