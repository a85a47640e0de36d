using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Residuals;

/// <summary>
/// A digit's contour where it passes in front of the rest of the hand: it belongs on an edge of the close-up. This is
/// all that shows how far a finger is bent inside a fist.
/// </summary>
internal sealed class ContourTerms(FingerTuning tuning)
{
    // Shares of each bone, from base to tip, at which its sides are sampled. A finger parts from the palm part-way.
    private static readonly double[][] Shares =
    [
        [0.6, 0.8, 1],
        [0.25, 0.5, 0.75, 1],
        [0.3, 0.65, 1],
    ];

    // Radians from the last bone's direction at which the round end of a digit is sampled.
    private static readonly double[] TipAngles = [-0.9, -0.3, 0.3, 0.9];

    private readonly Shadow[] _shadows = new Shadow[SphereMesh.Links.Length];

    public void Add(
        Linearization<PosedHand> problem,
        HandObservation seen,
        Gradients gradients,
        double tolerance,
        double weight
    )
    {
        for (var index = 0; index < _shadows.Length; index++)
            _shadows[index] = new(problem.Model, SphereMesh.Links[index]);
        foreach (var (index, link) in SphereMesh.Links.Index())
        {
            if (link.Digit is null)
                continue;
            var axis = _shadows[index].Axis;
            var along = axis / (axis.Length + 1e-12);
            var across = new Vec2(-along.Y, along.X);
            void AddAt(double share, Vec2 outward, double emphasis) =>
                AddSample(problem, seen, gradients, index, share, outward, tolerance, weight * emphasis);

            // The samples of a bone that points at the camera crowd together, and must not count many times.
            var spacing = axis.Length * seen.Range / Shares[link.Bone].Length;
            var crowding = Math.Min(1, spacing / tuning.ContourSpacing);
            foreach (var share in Shares[link.Bone])
            {
                AddAt(share, across, crowding);
                AddAt(share, across * -1, crowding);
            }

            foreach (var angle in TipAngles)
            {
                AddAt(
                    1,
                    along * Math.Cos(angle) + across * Math.Sin(angle),
                    link.Bone == 2 ? 1 : tuning.KnuckleContourShare
                );
            }
        }
    }

    private void AddSample(
        Linearization<PosedHand> problem,
        HandObservation seen,
        Gradients gradients,
        int linkIndex,
        double share,
        Vec2 outward,
        double tolerance,
        double weight
    )
    {
        var hand = problem.Model;
        var link = SphereMesh.Links[linkIndex];
        var (centre, radius) = hand.Ball(link, share);
        var rim = hand.Project(centre) + outward * (radius * hand.Zoom / centre.Z);
        var step = tuning.ContourStep * Math.Sqrt(tolerance) / seen.Range;

        // The outline has its own term.
        if (seen.Outline.Excess(rim + outward * (tuning.ContourInset / seen.Range)) != default)
            return;
        weight *= tuning.ContourWeight * Visibility(linkIndex, rim, centre.Z, seen.Range);
        if (weight <= 0)
            return;

        // Each edge offers a reward for its strength, which falls to nothing at the end of the search.
        var sd = tolerance * tuning.ContourSd / seen.Range;
        var unit = tuning.RobustLoss();
        var atReach = unit.Cost(Math.Pow(Gradients.Reach * step / sd, 2));
        var clear = tuning.ClearContour * gradients.Pixel * seen.Range;
        var best = (Reward: 0.0, Clarity: 0.0, Offset: 0.0);
        Span<Edge> edges = stackalloc Edge[Gradients.Reach + 1];
        foreach (var edge in edges[..gradients.FindEdges(rim, outward, step, edges)])
        {
            var offset = edge.Offset * step;

            // A finger darkens towards its contour. An edge that brightens is as likely the far side of its shadow.
            var clarity = edge.Strength / (edge.Strength + clear) * (edge.Darkens ? 1 : tuning.BrighteningShare);
            var reward = clarity * (atReach - unit.Cost(offset * offset / (sd * sd)));
            if (reward > best.Reward)
                best = (reward, clarity, offset);
        }

        // A contour that is hidden costs nothing, and one on smooth skin must cost more than that.
        problem.AddConstant(weight * atReach * (tuning.UsualClarity - best.Clarity));
        if (best.Clarity > 0)
        {
            problem.Add(
                new ContourResidual(link, share, Rim: 1, outward, rim + outward * best.Offset),
                sd,
                tuning.RobustLoss(weight * best.Clarity)
            );
        }
    }

    /// <summary>
    /// From 1 for a point of a link's rim in plain view, to 0 for one that is behind or inside other flesh.
    /// </summary>
    private double Visibility(int linkIndex, Vec2 rim, double depth, double range)
    {
        // Metres: the width of the ramp at the edge of what hides it.
        const double softness = 0.002;
        var visibility = 1.0;
        for (var index = 0; index < _shadows.Length && visibility > 0; index++)
        {
            ref readonly var shadow = ref _shadows[index];
            var share = Math.Clamp((rim - shadow.From).Dot(shadow.Axis) * shadow.PerLengthSquared, 0, 1);
            var awaySquared = (rim - shadow.From - shadow.Axis * share).LengthSquared;
            var radius = double.Lerp(shadow.FromRadius, shadow.ToRadius, share);
            if (index == linkIndex || awaySquared >= radius * radius)
                continue;

            // The front of the other link must be nearer than the rim.
            var front =
                double.Lerp(shadow.FromDepth, shadow.ToDepth, share) - Math.Sqrt(radius * radius - awaySquared) * range;
            if (front < depth)
                visibility = Math.Min(visibility, 1 - (radius - Math.Sqrt(awaySquared)) * range / softness);
        }

        return visibility;
    }

    /// <summary>A link as it appears on the image plane, with the depths of its ends.</summary>
    private readonly struct Shadow
    {
        public readonly Vec2 From,
            Axis;
        public readonly double PerLengthSquared,
            FromRadius,
            ToRadius,
            FromDepth,
            ToDepth;

        public Shadow(PosedHand hand, Link link)
        {
            From = hand.Project(hand.Centres[link.From]);
            Axis = hand.Project(hand.Centres[link.To]) - From;
            PerLengthSquared = 1 / (Axis.LengthSquared + 1e-12);
            FromDepth = hand.Centres[link.From].Z;
            ToDepth = hand.Centres[link.To].Z;
            FromRadius = hand.Radii[link.From] * hand.Zoom / FromDepth;
            ToRadius = hand.Radii[link.To] * hand.Zoom / ToDepth;
        }
    }
}
