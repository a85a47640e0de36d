using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Paper.Model;

/// <summary>One of the chained points of the palm's contour, in the plane of the hand's X and Y, in metres.</summary>
/// <param name="Outward">The contour's unit normal.</param>
/// <param name="IsEdge">False where the palm runs on into the forearm or the fingers, so that no edge is expected.</param>
internal readonly record struct PalmPoint(Vec2 Position, Vec2 Outward, bool IsEdge)
{
    private const int PointsPerSide = 4;

    /// <summary>A usual contour around a hand's knuckles: up the little finger's side, across, and down the thumb's.</summary>
    public static PalmPoint[] ContourOf(HandShape shape)
    {
        var size = shape.Base(Digit.Middle).X;
        Vec2 Knuckle(Digit digit, double distal, double radial) =>
            OrthoPose.Flatten(shape.Base(digit)) + new Vec2(distal, radial) * shape.Radius(digit, 0);
        (Vec2 Corner, bool StartsEdge)[] corners =
        [
            (new Vec2(-0.1, -0.31) * size, true),
            (new Vec2(0.08, -0.34) * size, true),
            (new Vec2(0.3, -0.44) * size, true),
            (new Vec2(0.55, -0.49) * size, true),
            (Knuckle(Digit.Little, 0, -1), false),
            (Knuckle(Digit.Little, 1, 0), false),
            (Knuckle(Digit.Middle, 1, 0), false),
            (Knuckle(Digit.Index, 1, 0), false),
            (Knuckle(Digit.Index, 0, 1), true),
            (new Vec2(0.65, 0.37) * size, false),
            (new Vec2(0.3, 0.33) * size, false),
            (new Vec2(0.08, 0.32) * size, true),
            (new Vec2(-0.1, 0.31) * size, false),
        ];
        return
        [
            .. from side in corners.Zip([.. corners[1..], corners[0]])
            let along = side.Second.Corner - side.First.Corner
            from step in Enumerable.Range(0, PointsPerSide)
            select new PalmPoint(
                side.First.Corner + along * ((step + 0.5) / PointsPerSide),
                new Vec2(along.Y, -along.X) / along.Length,
                side.First.StartsEdge
            ),
        ];
    }

    /// <summary>Where the picture shows it. A rounded edge keeps its radius however the palm turns.</summary>
    public ModelEdge Project(OrthoPose pose, double rim)
    {
        var (centre, tangent) = (
            Position - Outward * rim,
            OrthoPose.Flatten(pose.Rotation * new Vec3(-Outward.Y, Outward.X, 0))
        );
        var normal =
            new Vec2(tangent.Y, -tangent.X)
            * (Math.CopySign(1, (pose.Rotation * Vec3.UnitZ).Z) / Math.Max(tangent.Length, 1e-9));
        return new(pose.Project(new(centre.X, centre.Y, 0)) + normal * (rim * pose.Scale), normal);
    }
}
