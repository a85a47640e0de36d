using HandLab.Kinematics.Geometry;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Anatomy.Clusters;

/// <param name="Wobble">The covariance that noise gives the rotation, in the world's axes and rad².</param>
internal readonly record struct ClusterPose(Pose WorldFromBody, Mat3 Wobble);

/// <summary>One body's markers as a rigid shape about their centroid.</summary>
internal sealed record Cluster(MarkerChain Chain, int[] Markers, Vec3[] Shape)
{
    // In radians. Beyond it the markers are too few, or too nearly in line, to give an orientation.
    private const double MostWobble = 0.45;

    public bool HasPose => Wobble(Shape) is not null;

    public static Cluster Of(MarkerChain chain, Body body)
    {
        var markers = chain.On(body);
        var points = chain.Frames.Select(frame => markers.Select(marker => frame[marker]).ToArray());
        var typical = MostTypical(
            points,
            shape => [.. shape.SelectMany(first => shape.Select(second => (first - second).Length))],
            body
        );
        var centroid = typical.Mean();
        return new(chain, markers, [.. typical.Select(point => point - centroid)]);
    }

    /// <summary>Of the views that lack no marker, the one whose measures are nearest to their medians.</summary>
    public static Vec3[] MostTypical(IEnumerable<Vec3[]> views, Func<Vec3[], double[]> measure, Body body)
    {
        var complete = views
            .Where(view => view.All(point => point.IsFinite))
            .Select(view => (View: view, Measures: measure(view)))
            .ToArray();
        if (complete.Length == 0)
        {
            throw new UnidentifiedException(
                $"The {MarkerChain.NameOf(body)} markers are never seen together as one rigid shape. Check their names, and keep them in view."
            );
        }

        var medians = complete[0]
            .Measures.Select((_, index) => complete.Select(entry => entry.Measures[index]).Median())
            .ToArray();
        return complete
            .MinBy(entry => entry.Measures.Zip(medians, (value, median) => Math.Abs(value - median)).Sum())
            .View;
    }

    public ClusterPose? Locate(Vec3[] frame)
    {
        var seen = Enumerable.Range(0, Markers.Length).Where(index => frame[Markers[index]].IsFinite).ToArray();
        Vec3[] shape = [.. seen.Select(index => Shape[index])],
            points = [.. seen.Select(index => frame[Markers[index]])];
        if (Wobble(shape) is not { } wobble)
            return null;
        var (shapeCentre, centre) = (shape.Mean(), points.Mean());
        var correlation = points.Zip(shape, (point, local) => Mat3.Outer(point - centre, local - shapeCentre)).Mean();
        var rotation = Chain.IsPlanar ? correlation.NearestTurn(Vec3.UnitZ) : correlation.NearestRotation();
        return new(new(rotation, centre - rotation * shapeCentre), Mat3.Of(rotation).Carry(wobble));
    }

    /// <summary>σ² times the inverse of the markers' inertia.</summary>
    private Mat3? Wobble(Vec3[] shape)
    {
        var spread = shape.Covariance() * shape.Length;
        var inverseInertia = Chain.IsPlanar
            ? Mat3.Outer(Vec3.UnitZ, Vec3.UnitZ) * (1 / spread.Trace)
            : (Mat3.Identity * (spread.Trace * (1 + 1e-9)) - spread).Inverse;

        // However exact the markers are, a cluster needs some width.
        var noise = Math.Max(Chain.Noise, 0.0005);
        return inverseInertia.Trace * noise * noise is > 0 and < MostWobble * MostWobble
            ? inverseInertia * (Chain.Noise * Chain.Noise)
            : null;
    }
}
