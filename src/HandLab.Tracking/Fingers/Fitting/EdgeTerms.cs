using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Evidence;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>Edges within the silhouette: the sides of a finger that lies over the palm or beside its neighbour.</summary>
internal static class EdgeTerms
{
    // Metres.
    private const double Step = 0.0013,
        Sd = 0.001;

    // By what share a line must be darker than its sides to count at all, and to count fully.
    private const double Faint = 0.015,
        Clear = 0.1;

    /// <param name="hiddenness">For each joint.</param>
    public static void Add(
        NormalEquations equations,
        HandBody body,
        HandEvidence evidence,
        ReadOnlySpan<double> hiddenness,
        double slack
    )
    {
        foreach (var link in HandBody.Links)
        {
            var axis = HandView.OnPlane(body.Centres[link.To]) - HandView.OnPlane(body.Centres[link.From]);
            if (link.Digit is not { } digit || axis.Length * evidence.Range < 0.006)
                continue;
            var (along, seen) = (
                axis / axis.Length,
                1 - Math.Max(hiddenness[digit.Joint(link.Bone)], hiddenness[digit.Joint(link.Bone + 1)])
            );
            for (var side = -1; side <= 1 && seen > 0; side += 2)
            {
                // Near the knuckle a finger has not yet parted from the palm.
                AddEdge(
                    equations,
                    body,
                    evidence,
                    link,
                    link.Bone == 0 ? 0.6 : 0.3,
                    new Vec2(-along.Y, along.X) * side,
                    slack,
                    seen
                );
                AddEdge(equations, body, evidence, link, 0.85, new Vec2(-along.Y, along.X) * side, slack, seen);
            }

            if (link.Bone == 2 && seen > 0)
                AddEdge(equations, body, evidence, link, 1, along, slack, seen);
        }
    }

    private static void AddEdge(
        NormalEquations equations,
        HandBody body,
        HandEvidence evidence,
        Link link,
        double share,
        Vec2 outward,
        double slack,
        double trust
    )
    {
        var (centre, radius) = body.Ball(link, share);
        var (seen, step) = (HandView.OnPlane(centre), Step / evidence.Range);
        var rim = seen + outward * (radius / centre.Z);
        var (steps, depth) =
            evidence.Outline.Excess(rim + outward * (3 * step)) == default
                ? evidence.Shading?.DarkLine(rim, outward * step) ?? default
                : default;
        if (depth < Faint)
            return;
        trust *= 0.8 * Math.Min(1, depth / Clear);
        body.Slopes(
            equations,
            link,
            share,
            new Vec3(outward.X, outward.Y, -outward.Dot(seen) - radius / centre.Z) / centre.Z,
            1 / centre.Z
        );
        equations.AddRobust(-steps * step, slack * Sd / evidence.Range, trust);

        // Finding an edge must not cost more than finding none.
        equations.Cost -= trust * NormalEquations.RobustCost(2 * Step / Sd);
    }
}
