using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fingers.Evidence;

/// <summary>Where the pixels of a small square picture lie on the image plane.</summary>
/// <param name="Origin">Of the first pixel's centre.</param>
/// <param name="Step">From one pixel to the next, across and down.</param>
internal readonly record struct PatchGrid(Vec2 Origin, Vec2 Step)
{
    public const int Side = 144;

    public Vec2 ToPlane(double column, double row) => Origin + new Vec2(column * Step.X, row * Step.Y);

    public Vec2 ToPatch(Vec2 onPlane) => new((onPlane.X - Origin.X) / Step.X, (onPlane.Y - Origin.Y) / Step.Y);

    /// <summary>The nearest pixel's place, row by row; null on the border and beyond, so that it has all its neighbours.</summary>
    public int? IndexOf(Vec2 onPlane) =>
        ToPatch(onPlane) is { X: > 1 and < Side - 2, Y: > 1 and < Side - 2 } at
            ? (int)(at.Y + 0.5) * Side + (int)(at.X + 0.5)
            : null;
}
