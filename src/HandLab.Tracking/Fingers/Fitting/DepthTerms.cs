using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Evidence;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>Depth: each point belongs on the side of the model that faces the camera.</summary>
internal static class DepthTerms
{
    // Metres. A point that is farther than the reach from the model is something else's.
    private const double DigitSd = 0.0009,
        PalmSd = 0.0025,
        Reach = 0.025;

    // Measured across the surface, an error in depth is smaller than along the line of sight.
    private const double NoiseShare = 0.4;

    // The model ends this many metres behind the wrist.
    private const double Cuff = 0.016;

    // Neighbouring points share the model's errors, so each counts as less than one.
    private const double Share = 0.3;

    /// <param name="slack">Widens every tolerance while the fit is still far off. The points are thinned to match.</param>
    public static void Add(NormalEquations equations, HandBody body, DepthCloud cloud, double slack)
    {
        body.Search.Place(body, isFlattened: false);
        Span<Plate> plates = stackalloc Plate[HandBody.Sheets.Length];
        for (var index = 0; index < plates.Length; index++)
            plates[index] = new(body, HandBody.Sheets[index]);

        var (wrist, distal, stride) = (body.Centres[Digits.Wrist], body.Skeleton.Palm.X, slack > 1 ? 2 : 1);
        for (var index = 0; index < cloud.Points.Length; index += stride)
        {
            // The forearm is not modelled. It costs the same wherever it lies, so that no fit gains by leaving points to it.
            if ((cloud.Points[index] - wrist).Dot(distal) > -Cuff)
                AddPoint(equations, body, plates, cloud.Points[index], slack, Share * stride, cloud.Noise);
            else
                equations.Cost += Share * stride * NormalEquations.RobustCost(1);
        }
    }

    private static void AddPoint(
        NormalEquations equations,
        HandBody body,
        ReadOnlySpan<Plate> plates,
        Vec3 point,
        double slack,
        double trust,
        double noise
    )
    {
        var ray = point.Normalized();
        var (rod, plate, gap, share, normal) = (-1, -1, Reach * Math.Sqrt(slack), 0.0, Vec3.Zero);
        body.Search.Begin(point);
        while (body.Search.TakeNearest(gap, out var link))
        {
            var (away, radius) = (link.Away, link.Radius);

            // A point behind the link can only be on its rim.
            var facing = away.Dot(ray) is > 0 and var behind
                ? away - (away - ray * behind + ray.Cross(link.Axis) * 1e-9).Normalized() * radius
                : away;
            var distance = facing == away ? away.Length - radius : facing.Length;
            if (distance < gap)
                (rod, gap, share, normal) = (link.Link, distance, link.Share, facing.Normalized());
        }

        var weights = Vec3.Zero;
        for (var index = 0; index < plates.Length; index++)
        {
            ref readonly var candidate = ref plates[index];
            var offset = point - candidate.Corner;
            var (u, v) = (offset.Dot(candidate.PerU), offset.Dot(candidate.PerV));
            if (
                u >= 0
                && v >= 0
                && u + v <= 1
                && offset.Dot(candidate.Normal) is > 0 and var height
                && height - new Vec3(1 - u - v, u, v).Dot(candidate.Radii) is var distance
                && distance < gap
            )
            {
                (plate, gap, weights, normal) = (index, distance, new(1 - u - v, u, v), candidate.Normal);
            }
        }

        if (plate >= 0)
        {
            var (a, b, c) = HandBody.Sheets[plate];
            body.Slopes(equations, a, normal * -weights.X, -weights.X);
            body.Slopes(equations, b, normal * -weights.Y, -weights.Y);
            body.Slopes(equations, c, normal * -weights.Z, -weights.Z);
        }
        else if (rod >= 0)
        {
            body.Slopes(equations, HandBody.Links[rod], share, -normal, normal.Dot(ray) < 0 ? -1 : 0);
        }

        equations.AddRobust(
            gap,
            slack
                * Math.Max(
                    NoiseShare * noise,
                    plate < 0 && rod >= 0 && HandBody.Links[rod].Digit is not null ? DigitSd : PalmSd
                ),
            trust
        );
    }

    /// <summary>A sheet's middle plane, with its normal towards the camera and the gradients of two barycentric coordinates.</summary>
    private readonly struct Plate
    {
        public readonly Vec3 Corner,
            Normal,
            PerU,
            PerV,
            Radii;

        public Plate(HandBody body, (int A, int B, int C) sheet)
        {
            (Corner, Radii) = (
                body.Centres[sheet.A],
                new(body.Radii[sheet.A], body.Radii[sheet.B], body.Radii[sheet.C])
            );
            var (u, v) = (body.Centres[sheet.B] - Corner, body.Centres[sheet.C] - Corner);
            var area = u.Cross(v);
            (PerU, PerV, Normal) = (
                v.Cross(area) / area.LengthSquared,
                area.Cross(u) / area.LengthSquared,
                area.Normalized() * -Math.CopySign(1, area.Dot(Corner))
            );
        }
    }
}
