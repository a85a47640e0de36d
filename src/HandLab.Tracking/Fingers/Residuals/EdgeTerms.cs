using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Residuals;

/// <summary>
/// Edges within the silhouette: the sides of a finger that lies over the palm or beside its neighbour.
/// </summary>
internal sealed class EdgeTerms(FingerTuning tuning)
{
    // Metres. A bone that looks shorter than this has no sides to speak of.
    private const double ShortestBone = 0.006;

    /// <param name="occlusions">For each joint.</param>
    public void Add(
        Linearization<PosedHand> problem,
        HandObservation seen,
        ReadOnlySpan<double> occlusions,
        double tolerance,
        double weight
    )
    {
        var hand = problem.Model;
        foreach (var link in SphereMesh.Links)
        {
            if (link.Digit is not { } digit)
                continue;
            var axis = hand.Project(hand.Centres[link.To]) - hand.Project(hand.Centres[link.From]);
            var visible = 1 - Math.Max(occlusions[digit.Joint(link.Bone)], occlusions[digit.Joint(link.Bone + 1)]);
            if (axis.Length * seen.Range < ShortestBone || visible <= 0)
                continue;

            // Near the knuckle a finger has not yet parted from the palm.
            var along = axis / axis.Length;
            var across = new Vec2(-along.Y, along.X);
            foreach (var share in (ReadOnlySpan<double>)[link.Bone == 0 ? 0.6 : 0.3, 0.85])
            {
                AddEdge(problem, seen, link, share, across, tolerance, weight * visible);
                AddEdge(problem, seen, link, share, across * -1, tolerance, weight * visible);
            }

            if (link.Bone == 2)
                AddEdge(problem, seen, link, 1, along, tolerance, weight * visible);
        }
    }

    private void AddEdge(
        Linearization<PosedHand> problem,
        HandObservation seen,
        Link link,
        double share,
        Vec2 outward,
        double tolerance,
        double weight
    )
    {
        var hand = problem.Model;
        var (centre, radius) = hand.Ball(link, share);
        var step = outward * (tuning.EdgeStep / seen.Range);
        var rim = hand.Project(centre) + outward * (radius * hand.Zoom / centre.Z);
        var isOnSilhouette = seen.Outline.Excess(rim + step * 3) != default;
        if (isOnSilhouette || seen.Shading is null)
            return;
        var (steps, darkness) = seen.Shading.DarkLine(rim, step);
        if (darkness < tuning.FaintEdge)
            return;

        var loss = tuning.RobustLoss(weight * tuning.EdgeWeight * Math.Min(1, darkness / tuning.ClearEdge));
        problem.Add(
            new ContourResidual(link, share, Rim: 1, outward, rim + step * steps),
            tolerance * tuning.EdgeSd / seen.Range,
            loss
        );

        // Finding an edge must not cost more than finding none.
        problem.AddConstant(-loss.Cost(Math.Pow(2 * tuning.EdgeStep / tuning.EdgeSd, 2)));
    }
}
