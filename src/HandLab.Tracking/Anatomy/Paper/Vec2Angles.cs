using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>Directions in the plane, in radians anticlockwise from x.</summary>
internal static class Vec2Angles
{
    public static double Of(Vec2 vector) => Math.Atan2(vector.Y, vector.X);

    public static Vec2 Polar(double radius, double direction) =>
        new Vec2(Math.Cos(direction), Math.Sin(direction)) * radius;
}
