using HandLab.Kinematics.Geometry;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>
/// A frame's length is not linear in the noise, so the filter is biased and its posterior too narrow. Both are measured by running it
/// again on a linkage of known length that makes the recorded movement, with fresh noise (a parametric bootstrap).
/// </summary>
/// <param name="Margin">Half of the 95% interval.</param>
/// <param name="Roughness">How much more the recorded frames scatter than the simulated ones.</param>
internal sealed record FilterCalibration(double Bias, double Margin, double Roughness)
{
    private const int Runs = 24;

    public static FilterCalibration Measure(RootChoice recorded)
    {
        var (exact, random) = (Exact(recorded.Triangle).ToArray(), new Random(1));
        var runs = Enumerable.Range(0, Runs).Select(_ => Rerun(recorded, exact, random)).ToArray();

        // With one σ for all frames the posterior peaks at their mean, which spares the grid here.
        var modes = runs.Select(lengths => lengths.Mean()).ToArray();
        var bias = modes.Mean() - recorded.Triangle.Length;
        var roughness =
            recorded.Chosen.Select(root => root.Length).StandardDeviation()
            / runs.Average(lengths => lengths.StandardDeviation());
        var sd = modes.StandardDeviation() * Math.Sqrt(1 + 1.0 / Runs) * Math.Max(1, roughness);

        // The bias depends on how near to straight the joints came. It is in doubt as far as noise still blurs the movement, and as far as
        // the corrected filter and the triangle disagree.
        var doubt = double.Hypot(
            bias * recorded.Movement.ErrorShare / 2,
            recorded.Chosen.Average(root => root.Length) - modes.Mean()
        );
        return new(bias, StudentT.InvCDF(0, 1, Runs - 1, 0.975) * double.Hypot(sd, doubt), roughness);
    }

    private static double[] Rerun(RootChoice recorded, PlanarMarkers[] exact, Random random)
    {
        var model = recorded.Triangle.Model;
        Vec2 Noisy(Vec2 point) =>
            point + new Vec2(Normal.Sample(random, 0, model.Noise), Normal.Sample(random, 0, model.Noise));
        var noisy = Array.ConvertAll(exact, markers => new PlanarMarkers(
            Noisy(markers.A),
            Noisy(markers.B),
            Noisy(markers.C),
            markers.D is { } d ? Noisy(d) : null
        ));
        var movement = SmoothedMovement.Within(recorded.Movement.HalfWidth, noisy, model.Noise);
        return
        [
            .. RootChoice
                .Near(recorded.Triangle.Angle, JointConstraints.Solve(noisy, model), movement, model)
                .Chosen.Select(root => root.Length),
        ];
    }

    /// <summary>The sound frames, with their markers moved to where they meet the constraints exactly.</summary>
    private static IEnumerable<PlanarMarkers> Exact(TriangleFit triangle)
    {
        var model = triangle.Model;
        var sound = triangle.Placements.Where(placement => placement.Misfit <= triangle.MostMisfit).ToArray();

        // From B, with x towards M. Its distances leave D two places, of which the one nearer to where it was seen is right.
        Vec2? d = null;
        if (sound is [{ Markers.D: not null }, ..] && (model.M.ToD, model.N.ToD) is ({ } fromM, { } fromN))
        {
            var seen =
                sound.Aggregate(default(Vec2), (sum, placement) =>
                    sum + Turned(placement.Markers.D!.Value - placement.B, -placement.Heading)
                ) / sound.Length;
            var (m, n) = triangle.Joints(default);
            d = JointConstraints
                .Roots([(m, fromM), (n, fromN)], model.Noise)
                .DefaultIfEmpty(seen)
                .MinBy(root => (root - seen).Length);
        }

        return sound.Select(placement =>
        {
            static Vec2 Towards(Vec2 joint, Vec2 marker, double distance) =>
                joint + (marker - joint) * (distance / (marker - joint).Length);
            var ((m, n), (a, _, c, _)) = (triangle.Joints(placement), placement.Markers);
            return new PlanarMarkers(
                Towards(m, a, model.M.ToNeighbour),
                placement.B,
                Towards(n, c, model.N.ToNeighbour),
                d is { } local ? placement.B + Turned(local, placement.Heading) : null
            );
        });
    }

    private static Vec2 Turned(Vec2 vector, double angle) =>
        Vec2Angles.Polar(vector.Length, Vec2Angles.Of(vector) + angle);
}
