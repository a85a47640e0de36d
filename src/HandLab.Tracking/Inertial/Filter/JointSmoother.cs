using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Inertial.Input;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>
/// The final result. A first pass learns heading, biases and lever arms. A backward and a forward pass then start from those,
/// and are weighed against each other at every sample. No covariance history is kept.
/// </summary>
internal static class JointSmoother
{
    private const double OpenHeadingSd = 0.2;

    /// <summary>It empties <paramref name="pairs"/> as it hands over the estimates, so that its own memory turns into the result's.</summary>
    public static SensorGeometry Run(
        BlockList<(ScreenedSample First, ScreenedSample Second)> pairs,
        JointAids aids,
        Action<ScreenedSample, ScreenedSample, JointEstimate> take
    )
    {
        var scout = new JointFilter(aids);
        foreach (var (first, second) in pairs)
            scout.Add(first, second);

        var fromBehind = new BlockList<(RotationBelief FirstFromSecond, Vec3 Up)>();
        var backward = scout.Reversed(aids with { Anchor = aids.Anchor is { } anchor ? time => anchor(-time) : null });
        for (var index = pairs.Count - 1; index >= 0; index--)
        {
            var estimate = backward.Add(pairs[index].First.Reversed(), pairs[index].Second.Reversed());
            fromBehind.Add((estimate.FirstFromSecond, estimate.Up));
        }

        var (forward, start) = (backward.Reversed(aids), default(RotationBelief?));
        foreach (var (first, second) in pairs.Drain())
        {
            var (ahead, behind) = (forward.Add(first, second), fromBehind.RemoveLast());

            // Two open headings about slightly different verticals would seem to pin each other down.
            var orientation =
                Math.Min(ahead.FirstFromSecond.Sd, behind.FirstFromSecond.Sd) < OpenHeadingSd
                    ? ahead.FirstFromSecond.Fuse(behind.FirstFromSecond)
                    : Surer(ahead.FirstFromSecond, behind.FirstFromSecond);
            start ??= orientation;
            take(
                first,
                second,
                new(
                    orientation,
                    forward.Geometry.HasSlipped
                        ? ahead.FromStart
                        : Surer(ahead.FromStart, start.Value.Inverse * orientation),
                    (ahead.Up + behind.Up).Normalized()
                )
            );
        }

        return forward.Geometry;
    }

    /// <summary>
    /// Two smoothed orientations give the better turn between them, unless the heading is unobservable: then only the forward
    /// pass knows that their errors cancel. The two are not independent, so they are blended and not fused.
    /// </summary>
    private static RotationBelief Surer(RotationBelief a, RotationBelief b)
    {
        var share = 1 / (1 + Math.Pow(b.Covariance.Trace / a.Covariance.Trace, 2));
        return new(a.Mean.Towards(b.Mean, share), a.Covariance * (1 - share) + b.Covariance * share);
    }
}
