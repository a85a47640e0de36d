using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Anatomy.Clusters;
using MathNet.Numerics.Statistics;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Tracking.Anatomy.Fitting;

internal enum JointKind
{
    Hinge,

    /// <summary>Turns about a point, on two axes or three.</summary>
    Ball,
}

/// <summary>A neighbour as the segment sees it in one frame: everything is in the segment's axes.</summary>
/// <param name="Neighbour">Its wobble is that of both clusters. Null when its markers give no orientation.</param>
internal sealed record JointView(
    Vec3[] Markers,
    Mat3 SegmentWobble,
    (Pose SegmentFromNeighbour, Mat3 Wobble)? Neighbour
);

/// <summary>A joint's kind, centre and axis in closed form, in the segment's axes: good enough to start the fit from.</summary>
/// <param name="Turn">The root mean square of the whole rotation, in radians and net of noise.</param>
/// <param name="OffAxis">The part of it that a hinge does not explain.</param>
internal sealed record JointGuess(Vec3 Centre, Vec3 Axis, double Turn, double OffAxis)
{
    private const double LeastOffAxis = 2 * Degree;

    // The noise is itself estimated, so only what clearly exceeds it counts as movement.
    private const double NoiseAllowance = 1.3;

    /// <summary>For a neighbour with no orientation of its own, how far noise moves its markers as the segment sees them, in metres.</summary>
    public double PathNoise { get; private init; }

    /// <summary>Real hinges have play, and clusters rock on the skin, the more so the further the joint turns.</summary>
    public JointKind Kind => OffAxis < HingeLimit ? JointKind.Hinge : JointKind.Ball;

    public bool IsKindDoubtful => OffAxis > HingeLimit / 1.5 && OffAxis < HingeLimit * 1.5;

    /// <summary>With less, nothing shows where along the axis a centre would be.</summary>
    public bool ShowsCentre => OffAxis >= LeastOffAxis;

    private double HingeLimit => Math.Clamp(Turn / 4, LeastOffAxis, 6 * Degree);

    public static JointGuess From(JointView[] views, MarkerChain chain)
    {
        var posed = views.Select(view => view.Neighbour).OfType<(Pose, Mat3)>().ToArray();
        var guess = posed.Length >= MarkerChain.FewestFrames ? FromPoses(posed) : FromPaths(views, chain);
        return chain.IsPlanar ? guess with { Axis = Vec3.UnitZ, OffAxis = 0 } : guess;
    }

    /// <summary>The neighbour's point p that moves least: the least squares of R p + t − centre.</summary>
    private static JointGuess FromPoses((Pose Pose, Mat3 Wobble)[] all)
    {
        // Wrong labels can turn a nearly symmetric cluster over, which would make a hinge look like a ball.
        var usual = all.Select(view => view.Pose.Rotation).Mean();
        if (
            all.Where(view => view.Pose.Rotation.AngleTo(usual) < 115 * Degree).ToArray() is var upright
            && 2 * upright.Length > all.Length
        )
        {
            all = upright;
        }

        var (kept, centre, meanRotation) = (all, Vec3.Zero, Mat3.Identity);
        for (var round = 0; round < 6; round++)
        {
            meanRotation = kept.Select(view => Mat3.Of(view.Pose.Rotation)).Mean();
            var meanPosition = kept.Select(view => view.Pose.Position).Mean();

            // The slight ridge settles the place along a hinge, which is free.
            var normal = Mat3.Identity * (1 + 1e-5) - meanRotation.Transposed * meanRotation;
            var point =
                normal.Inverse
                * kept.Select(view => view.Pose.Rotation.Inverse * (meanPosition - view.Pose.Position)).Mean();
            centre = meanRotation * point + meanPosition;
            kept = Trim(all, view => (view.Pose * point - centre).Length);
        }

        // The neighbour's three unit axes scatter by I − R̄ R̄ᵀ, and not at all along a hinge.
        var (scatter, wobble) = (
            Mat3.Identity - meanRotation * meanRotation.Transposed,
            kept.Select(view => view.Wobble).Mean()
        );
        var axis = scatter.NarrowestDirection();
        return new(
            centre,
            axis,
            Excess(scatter.Trace / 2, wobble.Trace),
            Excess(scatter.VarianceAlong(axis), wobble.Trace - wobble.VarianceAlong(axis))
        );
    }

    /// <summary>Each marker stays on a sphere about the centre, and for a hinge on a circle.</summary>
    private static JointGuess FromPaths(JointView[] views, MarkerChain chain)
    {
        var all = views[0]
            .Markers.Select(
                (_, marker) => views.Select(view => view.Markers[marker]).Where(point => point.IsFinite).ToArray()
            )
            .Where(path => path.Length > 0)
            .ToArray();
        var (paths, sphere) = (all, Vec3.Zero);
        for (var round = 0; round < 6; round++)
        {
            sphere = CommonCentre(paths, Mat3.Identity);
            paths =
            [
                .. all.Select(path => (Path: path, Radius: path.Select(point => (point - sphere).Length).Median()))
                    .Select(entry => Trim(entry.Path, point => Math.Abs((point - sphere).Length - entry.Radius))),
            ];
        }

        var scatter = paths.Select(path => path.Covariance()).Mean();
        var axis = chain.IsPlanar ? Vec3.UnitZ : scatter.NarrowestDirection();
        var across = Mat3.Identity - Mat3.Outer(axis, axis);
        var circle = CommonCentre(paths, across);
        var radius = paths
            .SelectMany(path => path)
            .Select(point => (across * (point - circle)).Length)
            .RootMeanSquare();
        var offCircle =
            scatter.VarianceAlong(axis)
            + paths.Average(path => path.Select(point => (across * (point - circle)).Length).PopulationVariance());

        // A point seen from the segment carries its own noise, that of the segment's centroid, and the segment's wobble times the lever.
        var (wobble, own) = (
            views.Select(view => view.SegmentWobble).Mean(),
            chain.Noise * chain.Noise * (1 + 1.0 / chain.On(Body.Segment).Length)
        );
        var noise = paths
            .SelectMany(path => path)
            .Select(point => (chain.IsPlanar ? across : Mat3.Identity) * own + Mat3.Cross(point).Carry(wobble))
            .Mean();
        var guess = new JointGuess(
            circle,
            axis,
            Excess(scatter.Trace, noise.Trace) / radius,
            Excess(offCircle, noise.Trace) / radius
        )
        {
            PathNoise = Math.Sqrt(noise.Trace),
        };
        return guess.Kind == JointKind.Ball && !chain.IsPlanar ? guess with { Centre = sphere } : guess;
    }

    /// <summary>Linear, because |q|² − 2 q·centre is constant along each path.</summary>
    private static Vec3 CommonCentre(Vec3[][] paths, Mat3 projection)
    {
        var flat = paths
            .Select(path => path.Select(point => projection * point).ToArray())
            .Select(path => (Path: path, Mean: path.Mean()))
            .ToArray();
        var scatter = flat.Select(entry => entry.Path.Covariance()).Mean();
        var moment = flat.Select(entry =>
                entry.Path.Select(point => (point - entry.Mean) * (point.LengthSquared / 2)).Mean()
            )
            .Mean();
        return (scatter + Mat3.Identity * (1e-6 * scatter.Trace + 1e-14)).Inverse * moment;
    }

    private static T[] Trim<T>(T[] all, Func<T, double> error)
    {
        var limit = Math.Max(0.005, 3.5 * all.Select(error).Median());
        return [.. all.Where(item => !(error(item) > limit))];
    }

    private static double Excess(double variance, double noise) =>
        Math.Sqrt(Math.Max(0, variance - NoiseAllowance * noise));
}
