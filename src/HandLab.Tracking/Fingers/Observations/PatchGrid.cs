using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Fingers.Networks;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>Where the pixels of a small square picture lie on the image plane.</summary>
/// <param name="Origin">Of the first pixel's centre.</param>
/// <param name="Step">From one pixel to the next, across and down.</param>
/// <param name="Side">In pixels.</param>
internal readonly record struct PatchGrid(Vec2 Origin, Vec2 Step, int Side)
{
    /// <summary>The upright square that holds some pixels with a margin, mirrored as the view is.</summary>
    public static Crop CropAround(CameraView view, Vec2[] pixels, double marginPixels)
    {
        var low = new Vec2(pixels.Min(pixel => pixel.X), pixels.Min(pixel => pixel.Y));
        var high = new Vec2(pixels.Max(pixel => pixel.X), pixels.Max(pixel => pixel.Y));
        var size = Math.Max(high.X - low.X, high.Y - low.Y) + 2 * marginPixels;
        return new((low + high) / 2, size, 0, view.Shown == Kinematics.Side.Left);
    }

    public static PatchGrid Of(CameraView view, Crop crop, int side)
    {
        var origin = view.FromPixel(crop.ToPicture(new Vec2(0.5, 0.5) / side));
        return new(origin, view.FromPixel(crop.ToPicture(new Vec2(1.5, 1.5) / side)) - origin, side);
    }

    public Vec2 ToPlane(double column, double row) => Origin + new Vec2(column * Step.X, row * Step.Y);

    public Vec2 ToPatch(Vec2 onPlane) => new((onPlane.X - Origin.X) / Step.X, (onPlane.Y - Origin.Y) / Step.Y);

    /// <summary>Whether a place on the patch has all its neighbours.</summary>
    public bool Holds(Vec2 at) => at.X > 1 && at.Y > 1 && at.X < Side - 2 && at.Y < Side - 2;

    /// <summary>The nearest pixel's place, row by row; null on the border and beyond.</summary>
    public int? IndexOf(Vec2 onPlane)
    {
        var at = ToPatch(onPlane);
        return Holds(at) ? (int)(at.Y + 0.5) * Side + (int)(at.X + 0.5) : null;
    }
}
