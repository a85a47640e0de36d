using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>A point of the hand's outline on the image plane.</summary>
/// <param name="Outward">A unit vector.</param>
internal readonly record struct OutlinePoint(Vec2 At, Vec2 Outward);

/// <summary>The hand's silhouette: points on its edge, and how far outside it any other point is.</summary>
internal sealed class Outline
{
    private const int StepsPerPixel = 4;
    private const double SpacingMetres = 0.004;

    private readonly PatchGrid _grid;
    private readonly byte[] _distances;

    public Outline(HandPatch patch)
    {
        (_grid, Contrast) = (patch.Grid, patch.Contrast);
        var skin = patch.Skin;
        var zones = patch.Zones;
        using var outside = new Mat(Side, Side, MatType.CV_8UC1);
        var isOutside = outside.AsSpan<bool>();
        for (var index = 0; index < skin.Length; index++)
            isOutside[index] = skin[index] < 0.5 && zones[index] != HandPatch.Zone.Ignored;
        using var distances = outside.DistanceTransform(DistanceTypes.L2, DistanceTransformMasks.Mask3);
        distances.ConvertTo(outside, MatType.CV_8UC1, StepsPerPixel);
        _distances = outside.AsSpan<byte>().ToArray();
        Points = Trace(skin, zones, Math.Max(1, (int)Math.Round(SpacingMetres / patch.PixelMetres)));
    }

    public OutlinePoint[] Points { get; }

    /// <inheritdoc cref="HandPatch.Contrast"/>
    public double Contrast { get; }

    private int Side => _grid.Side;

    /// <summary>From the silhouette to a point of the image plane; zero inside it.</summary>
    public Vec2 Excess(Vec2 point)
    {
        if (_grid.IndexOf(point) is not { } at || _distances[at] == 0)
            return default;
        var slope = new Vec2(_distances[at + 1] - _distances[at - 1], _distances[at + Side] - _distances[at - Side]);
        return slope.LengthSquared == 0
            ? default
            : slope * (_distances[at] * _grid.Step.X / StepsPerPixel / slope.Length);
    }

    /// <summary>Where the probability crosses a half, along every few rows and columns.</summary>
    private OutlinePoint[] Trace(ReadOnlySpan<float> skin, ReadOnlySpan<HandPatch.Zone> zones, int spacing)
    {
        const double leastSlope = 0.2;
        var points = new List<OutlinePoint>();
        foreach (var (along, across) in (ReadOnlySpan<(int, int)>)[(1, Side), (Side, 1)])
        {
            for (var line = 1; line < Side - 1; line += spacing)
            {
                for (var at = line * across + along; at < line * across + (Side - 2) * along; at += along)
                {
                    var (here, next) = (skin[at], skin[at + along]);
                    if (here < 0.5 == next < 0.5 || zones[at] < HandPatch.Zone.Near)
                        continue;
                    var (steep, sideways) = (
                        here - next,
                        (skin[at - across] + skin[at + along - across] - skin[at + across] - skin[at + along + across])
                            / 4
                    );
                    if (Math.Abs(steep) < Math.Max(leastSlope, Math.Abs(sideways)))
                        continue;
                    var (share, outward) = (
                        (here - 0.5) / steep,
                        along == 1 ? new Vec2(steep, sideways) : new Vec2(sideways, steep)
                    );
                    points.Add(
                        new(
                            _grid.ToPlane(at % Side + (along == 1 ? share : 0), at / Side + (along == 1 ? 0 : share)),
                            outward / outward.Length
                        )
                    );
                }
            }
        }

        return [.. points];
    }
}
