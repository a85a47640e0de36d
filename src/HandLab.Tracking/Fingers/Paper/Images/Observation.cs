using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Fingers.Paper.Model;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Paper.Images;

/// <summary>Z of the paper: the skin and the edges in one frame's window. One instance takes each frame in turn.</summary>
internal sealed class Observation
{
    private const int Side = Silhouette.Side;

    // The slope that counts as an edge: a share of the skin's mean brightness for each pixel.
    private const float LeastSlope = 0.025f;

    private readonly float[] _skin = new float[Side * Side],
        _shade = new float[Side * Side];

    /// <summary>A_I of section 4.4.</summary>
    public Silhouette Skin { get; } = new();

    /// <summary>Where the hand can be: not beyond the wrist, because the model has no forearm.</summary>
    public Silhouette Reach { get; } = new();

    /// <param name="expected">Roughly where the hand is, in the window.</param>
    public void Read(Mat window, SkinColor color, OrthoPose expected)
    {
        var pixels = window.AsSpan<Vec3b>();
        for (var index = 0; index < pixels.Length; index++)
        {
            // Shading counts only on skin, which removes the background's own edges.
            _skin[index] = color.Probability(pixels[index]);
            _shade[index] = _skin[index] * (float)(0.3 + SkinColor.Brightness(pixels[index]) / color.MeanBrightness);
        }

        Smooth(_skin);
        Smooth(_shade);
        Skin.Clear();
        for (var index = 0; index < _skin.Length; index++)
        {
            if (_skin[index] > 0.5)
                Skin.Add(index % Side, index / Side);
        }

        var distal = OrthoPose.Flatten(expected.Rotation * Vec3.UnitX);
        distal *= 2 * Side / Math.Max(distal.Length, 1e-9);
        var across = new Vec2(-distal.Y, distal.X);
        Reach.Clear();
        Reach.AddConvex([
            expected.Wrist + across,
            expected.Wrist + across + distal,
            expected.Wrist - across + distal,
            expected.Wrist - across,
        ]);
    }

    /// <summary>Finds the edge points along a sample's normal (Fig. 8), as offsets from it in pixels, and returns their number.</summary>
    /// <param name="offsets">As long as the search is wide.</param>
    public int EdgesAlong(ModelEdge sample, Span<double> offsets)
    {
        var (reach, count) = (offsets.Length / 2 + 2, 0);
        Span<float> profile = stackalloc float[2 * reach + 1];
        if (!ReadProfile(_shade, sample, profile))
            return 0;
        var (before, slope) = (Math.Abs(profile[2] - profile[0]), Math.Abs(profile[3] - profile[1]));
        for (var step = 2; step < profile.Length - 2; step++)
        {
            var after = Math.Abs(profile[step + 2] - profile[step]);
            if (slope > 2 * LeastSlope && slope > before && slope >= after)
                offsets[count++] = step - reach + (after - before) / (2 * (2 * slope - before - after));
            (before, slope) = (slope, after);
        }

        return count;
    }

    /// <summary>How far out along a point's normal the nearest end of the skin lies, in pixels; null if there is none within reach.</summary>
    public double? OutlineAlong(ModelEdge point, int reach)
    {
        Span<float> profile = stackalloc float[2 * reach + 1];
        if (!ReadProfile(_skin, point, profile))
            return null;
        double? nearest = null;
        for (var step = 0; step < 2 * reach; step++)
        {
            if (profile[step] <= 0.5 || profile[step + 1] > 0.5)
                continue;
            var offset = step - reach + (profile[step] - 0.5) / (profile[step] - profile[step + 1]);
            nearest = nearest is { } other && Math.Abs(other) < Math.Abs(offset) ? other : offset;
        }

        return nearest;
    }

    /// <summary>Interpolates a pixel apart along the normal, centred on the point. False if that leaves the window.</summary>
    private static bool ReadProfile(float[] picture, ModelEdge point, Span<float> profile)
    {
        static bool IsInside(Vec2 pixel) => pixel is { X: > 0.01 and < Side - 1.01, Y: > 0.01 and < Side - 1.01 };
        var half = point.Normal * (profile.Length / 2);
        if (!IsInside(point.Pixel - half) || !IsInside(point.Pixel + half))
            return false;
        var (x, y, stepX, stepY) = (
            (float)(point.Pixel.X - half.X),
            (float)(point.Pixel.Y - half.Y),
            (float)point.Normal.X,
            (float)point.Normal.Y
        );
        for (var step = 0; step < profile.Length; step++, x += stepX, y += stepY)
        {
            var (column, row) = (float.ConvertToIntegerNative<int>(x), float.ConvertToIntegerNative<int>(y));
            var (at, right) = (row * Side + column, x - column);
            var (upper, lower) = (
                picture[at] + (picture[at + 1] - picture[at]) * right,
                picture[at + Side] + (picture[at + Side + 1] - picture[at + Side]) * right
            );
            profile[step] = upper + (lower - upper) * (y - row);
        }

        return true;
    }

    private static void Smooth(float[] picture)
    {
        using var pinned = Mat.FromPixelData(Side, Side, MatType.CV_32FC1, picture);
        Cv2.GaussianBlur(pinned, pinned, new(3, 3), 0);
    }
}
