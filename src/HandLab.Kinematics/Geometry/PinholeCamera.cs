namespace HandLab.Kinematics.Geometry;

/// <summary>Camera frame: x right, y down, z forward. Pixel centres are at whole numbers.</summary>
internal readonly record struct PinholeCamera(double Fx, double Fy, double Cx, double Cy)
{
    /// <summary>A guess for a lens that was not calibrated: 65° across the longer side, as on most webcams and phones.</summary>
    public static PinholeCamera Typical(int width, int height)
    {
        var focal = Math.Max(width, height) / 2.0 / Math.Tan(double.DegreesToRadians(65.0 / 2));
        return new(focal, focal, (width - 1) / 2.0, (height - 1) / 2.0);
    }

    public Vec2 Project(Vec3 point) => new(Fx * point.X / point.Z + Cx, Fy * point.Y / point.Z + Cy);

    public Vec3 Unproject(Vec2 pixel, double depth) =>
        new((pixel.X - Cx) / Fx * depth, (pixel.Y - Cy) / Fy * depth, depth);
}
