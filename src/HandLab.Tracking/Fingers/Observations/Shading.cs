using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>The patch's brightness. Where a finger lies against more skin, a dark line is all that shows its edge.</summary>
internal sealed class Shading
{
    private readonly PatchGrid _grid;
    private readonly byte[] _gray;

    public Shading(HandPatch patch)
    {
        using var gray = patch.Color.CvtColor(ColorConversionCodes.BGR2GRAY);
        Cv2.GaussianBlur(gray, gray, new(3, 3), 0);
        (_grid, _gray) = (patch.Grid, gray.AsSpan<byte>().ToArray());
    }

    /// <summary>The deepest dark line that crosses a short stretch of the image plane.</summary>
    /// <param name="step">The stretch runs three of these each way from its centre.</param>
    /// <returns>How many steps from the centre it lies, and by what share it is darker than its two sides.</returns>
    public (double Steps, double Depth) DarkLine(Vec2 centre, Vec2 step)
    {
        const int reach = 3,
            flank = 2;
        Span<double> profile = stackalloc double[2 * (reach + flank + 1) + 1],
            dips = stackalloc double[2 * reach + 3];
        for (var index = 0; index < profile.Length; index++)
        {
            var at = _grid.ToPatch(centre + step * (index - profile.Length / 2));
            if (!_grid.Holds(at))
                return default;

            var (pixel, across) = ((int)at.Y * _grid.Side + (int)at.X, at.X - (int)at.X);
            profile[index] = double.Lerp(
                double.Lerp(_gray[pixel], _gray[pixel + 1], across),
                double.Lerp(_gray[pixel + _grid.Side], _gray[pixel + _grid.Side + 1], across),
                at.Y - (int)at.Y
            );
        }

        for (var index = 0; index < dips.Length; index++)
            dips[index] = 1 - (2 * profile[index + flank] + 20) / (profile[index] + profile[index + 2 * flank] + 20);
        var best = default((double Steps, double Depth));
        for (var index = 1; index < dips.Length - 1; index++)
        {
            var (before, dip, after) = (dips[index - 1], dips[index], dips[index + 1]);
            if (dip > best.Depth && dip > before && dip >= after)
                best = (index - reach - 1 + (after - before) / (2 * (2 * dip - before - after)), dip);
        }

        return best;
    }
}
