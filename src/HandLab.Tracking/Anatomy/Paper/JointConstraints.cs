using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>One frame's markers in the plane. D is there in case B only.</summary>
internal readonly record struct PlanarMarkers(Vec2 A, Vec2 B, Vec2 C, Vec2? D);

/// <summary>A solution of one frame's constraints.</summary>
internal readonly record struct Linkage(PlanarMarkers Markers, Vec2 M, Vec2 N)
{
    public double Length => (N - M).Length;

    /// <summary>The signed angle M, B, N: the same in every frame for the true solution, and for no other.</summary>
    public double Angle { get; } = Math.Atan2((M - Markers.B).Cross(N - Markers.B), (M - Markers.B).Dot(N - Markers.B));

    public double AngleFrom(double angle) => Radians.Wrap(Angle - angle);
}

/// <summary>Eq. 1 and 2 by Newton-Raphson. The Jacobian is block triangular: M and N each have their own equations, and L2 = |MN| follows.</summary>
internal static class JointConstraints
{
    /// <summary>The solutions of every frame that has any.</summary>
    public static Linkage[][] Solve(IEnumerable<PlanarMarkers> frames, PaperModel model) =>
        [.. frames.Select(markers => Solve(markers, model)).Where(roots => roots.Length > 0)];

    /// <summary>Up to four solutions, because a joint may lie on either side of its markers.</summary>
    public static Linkage[] Solve(PlanarMarkers markers, PaperModel model)
    {
        List<Vec2> Joint(Vec2 neighbour, JointOffsets offsets) =>
            markers.D is { } d && offsets.ToD is { } toD
                ? Roots([(neighbour, offsets.ToNeighbour), (markers.B, offsets.ToB), (d, toD)], model.Noise)
                : Roots([(neighbour, offsets.ToNeighbour), (markers.B, offsets.ToB)], model.Noise);
        var distal = Joint(markers.C, model.N);
        return [.. Joint(markers.A, model.M).SelectMany(m => distal, (m, n) => new Linkage(markers, m, n))];
    }

    /// <summary>The points at the given distances from two or three others. With three, those whose misfit noise can explain as well as the best's.</summary>
    public static List<Vec2> Roots(ReadOnlySpan<(Vec2 Point, double Distance)> circles, double noise)
    {
        var (first, second) = (circles[0], circles[1]);
        var gap = (second.Point - first.Point).Length;
        if (!(gap > 0))
            return [];
        var along = (second.Point - first.Point) / gap;

        // Near a straight pose noise can part two circles. The point between them stands in for the root that is then lacking.
        if (circles.Length == 2 && gap >= first.Distance + second.Distance)
            return [first.Point + along * ((gap + first.Distance - second.Distance) / 2)];
        if (circles.Length == 2 && gap <= Math.Abs(first.Distance - second.Distance))
        {
            return
            [
                first.Point
                    + along
                        * (
                            (gap + Math.CopySign(first.Distance + second.Distance, first.Distance - second.Distance))
                            / 2
                        ),
            ];
        }

        var (middle, aside) = (
            first.Point + along * (gap / 2),
            new Vec2(-along.Y, along.X) * Math.Max(first.Distance, second.Distance)
        );
        var (left, right) = (Newton(circles, middle + aside), Newton(circles, middle - aside));
        var allowed = Math.Min(left.Misfit, right.Misfit) + 9 * noise * noise;
        return (left.Point - right.Point).Length < 1e-5
            ? [left.Point]
            : [.. new[] { left, right }.Where(root => root.Misfit <= allowed).Select(root => root.Point)];
    }

    /// <summary>Through the normal equations, which gives the plain Newton step for two circles and the least-squares one for three.</summary>
    private static (Vec2 Point, double Misfit) Newton(ReadOnlySpan<(Vec2 Point, double Distance)> circles, Vec2 point)
    {
        var (previous, step, best) = (point, default(Vec2), double.MaxValue);
        for (var round = 0; round < 40; round++)
        {
            var (xx, xy, yy, pull, misfit) = (1e-9, 0.0, 1e-9, default(Vec2), 0.0);
            foreach (var (centre, distance) in circles)
            {
                var radius = (point - centre).Length;
                var (slope, error) = ((point - centre) / radius, distance - radius);
                (xx, xy, yy, pull, misfit) = (
                    xx + slope.X * slope.X,
                    xy + slope.X * slope.Y,
                    yy + slope.Y * slope.Y,
                    pull + slope * error,
                    misfit + error * error
                );
            }

            // A step that made matters worse is halved.
            if (misfit < best)
            {
                (previous, best, step) = (
                    point,
                    misfit,
                    new Vec2(yy * pull.X - xy * pull.Y, xx * pull.Y - xy * pull.X) / (xx * yy - xy * xy)
                );
            }
            else
            {
                step /= 2;
            }

            if (step.Length < 1e-7 + 1e-3 * Math.Sqrt(best))
                break;
            point = previous + step;
        }

        return (previous, best);
    }
}
