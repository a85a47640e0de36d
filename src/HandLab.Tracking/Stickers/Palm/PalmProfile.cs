using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Stickers.Palm;

/// <summary>Where the stickers sit on one patient's hand, in metres and as on a right hand, in the frame of <see cref="PalmModel"/>.</summary>
/// <param name="HasScale">False if no depth camera has seen them, so that the size is assumed.</param>
internal sealed record PalmProfile(Vec3[] Points, Vec3[] Sds, bool HasScale)
{
    /// <summary>How far a sticker is taken to land from its usual place at each visit. It is a guess: no real placement was measured.</summary>
    public static Vec3 PlacementSd { get; } = new(0.002, 0.002, 0.001);

    public double Length => Points[(int)Sticker.MiddleMcp].Length;

    public static PalmProfile Of(PalmModel palm)
    {
        double Sd(int coordinate) => Math.Sqrt(palm.Covariance[coordinate, coordinate]);
        return new(
            Sided(palm.Points, palm.Side),
            [
                .. palm.Points.Select(
                    (_, sticker) => new Vec3(Sd(3 * sticker), Sd(3 * sticker + 1), Sd(3 * sticker + 2))
                ),
            ],
            palm.FromDepth
        );
    }

    public Vec3[] On(Side side, double length) => Sided(Points.Select(point => point * (length / Length)), side);

    private static Vec3[] Sided(IEnumerable<Vec3> points, Side side) =>
        [.. points.Select(point => point with { Y = point.Y * side.RadialSign() })];
}
