using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Fingers.Paper.Model;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Fingers.Paper.Posing;

/// <summary>Section 5.1: the motion and the shape of a plane, from corresponding points.</summary>
internal static class PlanarMotion
{
    /// <summary>
    /// From B = W S†, the two poses that take points of the plane to their pixels. They lean opposite ways, and no picture of a
    /// plane tells them apart. There are none if the points are in line.
    /// </summary>
    public static OrthoPose[] Poses(IReadOnlyList<Vec2> inPlane, IReadOnlyList<Vec2> pixels)
    {
        var shape = Centred(inPlane);
        if (!(shape.TransposeAndMultiply(shape).ConditionNumber() < 1e6))
            return [];
        var motion = Centred(pixels) * shape.PseudoInverse();
        var svd = motion.Svd();
        if (!(svd.S[0] > 0))
            return [];

        // The plane's direction that is not foreshortened gives the scale. The other makes up its unit length in depth.
        var (scale, block) = (svd.S[0], motion / svd.S[0]);
        var depths = svd.VT.Row(1) * Math.Sqrt(Math.Max(0, 1 - Math.Pow(svd.S[1] / scale, 2)));
        var centre = Mean(inPlane);
        return
        [
            .. ((int[])[1, -1]).Select(lean =>
            {
                var pose = new OrthoPose(
                    Rotation.FromXAndY(
                        new(block[0, 0], block[1, 0], lean * depths[0]),
                        new(block[0, 1], block[1, 1], lean * depths[1])
                    ),
                    default,
                    scale
                );
                return pose with { Wrist = Mean(pixels) - pose.Project(new(centre.X, centre.Y, 0)) };
            }),
        ];
    }

    /// <summary>
    /// Eq. 14: factorises several frames' pixels into W = M S, and returns S. That fixes a plane's shape only up to an affine map,
    /// so of all such shapes this gives the one nearest to a guess.
    /// </summary>
    public static Vec2[] Factorise(IReadOnlyList<IReadOnlyList<Vec2>> frames, IReadOnlyList<Vec2> guess)
    {
        var basis = frames
            .Select(Centred)
            .Aggregate((upper, lower) => upper.Stack(lower))
            .Svd()
            .VT.SubMatrix(0, 2, 0, guess.Count);
        var centre = Mean(guess);
        return
        [
            .. (Centred(guess).TransposeAndMultiply(basis) * basis)
                .EnumerateColumns()
                .Select(point => new Vec2(point[0], point[1]) + centre),
        ];
    }

    private static Vec2 Mean(IReadOnlyList<Vec2> points) =>
        points.Aggregate((sum, point) => sum + point) / points.Count;

    private static Matrix<double> Centred(IReadOnlyList<Vec2> points)
    {
        var mean = Mean(points);
        return Matrix<double>.Build.Dense(2, points.Count, (axis, point) =>
            axis == 0 ? points[point].X - mean.X : points[point].Y - mean.Y
        );
    }
}
