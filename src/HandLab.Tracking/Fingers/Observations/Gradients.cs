using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>A place where brightness changes.</summary>
/// <param name="Offset">How many steps along a line it lies from the line's middle.</param>
/// <param name="Strength">The relative change of brightness from one pixel to the next.</param>
/// <param name="Darkens">It is darker beyond the edge than before it.</param>
internal readonly record struct Edge(double Offset, double Strength, bool Darkens);

/// <summary>
/// How a close-up's brightness changes. Its logarithm is used, so that a shadow does not weaken an edge.
/// </summary>
internal sealed class Gradients
{
    /// <summary>A line is searched this many steps each way.</summary>
    public const int Reach = 5;

    // The changes are kept as whole numbers of this size.
    private const double Unit = 1.0 / 8192;

    // Grey levels that are added before the logarithm, since the dark ones are mostly noise.
    private const double NoiseLevel = 20;

    private readonly PatchGrid _grid;
    private readonly short[] _across;
    private readonly short[] _down;

    public Gradients(HandPatch patch)
    {
        using var gray = patch.Color.CvtColor(ColorConversionCodes.BGR2GRAY);
        gray.ConvertTo(gray, MatType.CV_32FC1, 1, NoiseLevel);
        Cv2.GaussianBlur(gray, gray, new(5, 5), 0.8);
        Cv2.Log(gray, gray);
        _grid = patch.Grid;
        _across = Derivative(gray, 1, 0);
        _down = Derivative(gray, 0, 1);
    }

    /// <summary>The length of a pixel on the image plane.</summary>
    public double Pixel => _grid.Step.X;

    /// <summary>Finds the edges that cross a short line squarely, and returns how many there are.</summary>
    /// <param name="direction">A unit vector.</param>
    /// <param name="step">On the image plane.</param>
    public int FindEdges(Vec2 middle, Vec2 direction, double step, Span<Edge> edges)
    {
        Span<double> strengths = stackalloc double[2 * Reach + 3];
        Span<bool> darkens = stackalloc bool[strengths.Length];
        for (var index = 0; index < strengths.Length; index++)
        {
            var gradient = At(middle + direction * (step * (index - Reach - 1)));
            strengths[index] = Math.Abs(gradient.Dot(direction)) - Math.Abs(gradient.Cross(direction));
            darkens[index] = gradient.Dot(direction) < 0;
        }

        var count = 0;
        for (var index = 1; index < strengths.Length - 1; index++)
        {
            var before = strengths[index - 1];
            var here = strengths[index];
            var after = strengths[index + 1];
            if (here > 0 && here > before && here >= after)
            {
                edges[count++] = new(
                    index - Reach - 1 + (after - before) / (2 * (2 * here - before - after)),
                    here,
                    darkens[index]
                );
            }
        }

        return count;
    }

    private static short[] Derivative(Mat picture, int across, int down)
    {
        // Sobel's kernel is eight times the derivative.
        using var derivative = picture.Sobel(MatType.CV_32FC1, across, down);
        derivative.ConvertTo(derivative, MatType.CV_16SC1, 1 / (8 * Unit));
        return derivative.AsSpan<short>().ToArray();
    }

    private Vec2 At(Vec2 onPlane)
    {
        var at = _grid.ToPatch(onPlane);
        if (!_grid.Holds(at))
            return default;
        var upper = (int)at.Y * _grid.Side + (int)at.X;
        var lower = upper + _grid.Side;
        var right = at.X - (int)at.X;
        var below = at.Y - (int)at.Y;
        Vec2 Of(int index) => new(_across[index], _down[index]);
        var top = Of(upper) * (1 - right) + Of(upper + 1) * right;
        var bottom = Of(lower) * (1 - right) + Of(lower + 1) * right;
        return (top * (1 - below) + bottom * below) * Unit;
    }
}
