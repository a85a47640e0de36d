using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Evidence;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>The silhouette: its edge belongs on the model's, and no bone may lie outside it.</summary>
internal static class OutlineTerms
{
    // Metres. An edge that is farther than the reach from the model is something else's.
    private const double DigitSd = 0.0008,
        PalmSd = 0.0025,
        InsideSd = 0.002,
        Reach = 0.012;

    // What one point counts for. Rendered hands would bear more, but a real palm changes its outline as it moves.
    private const double EdgeShare = 0.2,
        InsideShare = 0.5;

    /// <param name="slack">Widens every tolerance while the fit is still far off.</param>
    public static void Add(NormalEquations equations, HandBody body, HandEvidence evidence, double slack)
    {
        // A hand that looks like its surroundings has no outline worth following.
        var trust = Math.Clamp((evidence.Outline.Contrast - 0.5) / 0.3, 0, 1);
        if (trust == 0)
            return;
        body.Search.Place(body, isFlattened: true);
        var wrist = evidence.Marks[Digits.Wrist];
        var distal = evidence.Marks[Digit.Middle.Joint(0)] - wrist;
        foreach (var point in evidence.Outline.Points)
        {
            if ((point.At - wrist).Dot(distal) > 0)
                AddEdge(equations, body, point, evidence.Range, slack, trust * EdgeShare);
        }

        foreach (var link in HandBody.Links.AsSpan(1, Digits.Count * Digits.BonesEach - 1))
        {
            AddInside(equations, body, evidence, link, 0.5, slack, trust * InsideShare);
            AddInside(equations, body, evidence, link, 1, slack, trust * InsideShare);
        }
    }

    private static void AddEdge(
        NormalEquations equations,
        HandBody body,
        OutlinePoint point,
        double range,
        double slack,
        double trust
    )
    {
        var (nearest, gap, share, outward) = (-1, Reach / range, 0.0, default(Vec2));
        body.Search.Begin(new(point.At.X, point.At.Y, 0));
        while (nearest < 0 && body.Search.TakeNearest(gap, out var offset))
        {
            // An edge that faces the other way belongs to the next finger.
            var away = new Vec2(offset.Away.X, offset.Away.Y);
            if (away.Length is var distance && away.Dot(point.Outward) > 0.3 * distance)
                (nearest, gap, share, outward) = (offset.Link, distance - offset.Radius, offset.Share, away / distance);
        }

        var link = HandBody.Links[Math.Max(0, nearest)];
        if (nearest < 0)
        {
            equations.Cost += trust * NormalEquations.RobustCost(Reach / (PalmSd * slack));
            return;
        }

        var (centre, ballRadius) = body.Ball(link, share);
        body.Slopes(
            equations,
            link,
            share,
            -new Vec3(outward.X, outward.Y, -outward.Dot(HandView.OnPlane(centre)) - ballRadius / centre.Z) / centre.Z,
            -1 / centre.Z
        );
        equations.AddRobust(gap, (link.Digit is null ? PalmSd : DigitSd) * slack / range, trust);
    }

    private static void AddInside(
        NormalEquations equations,
        HandBody body,
        HandEvidence evidence,
        Link link,
        double share,
        double slack,
        double trust
    )
    {
        var centre = body.Ball(link, share).Centre;
        var seen = HandView.OnPlane(centre);
        if (evidence.Outline.Excess(seen) is not { LengthSquared: > 0 } excess)
            return;
        body.Slopes(
            equations,
            link,
            share,
            new Vec3(excess.X, excess.Y, -excess.Dot(seen)) / (excess.Length * centre.Z),
            0
        );
        equations.AddRobust(excess.Length, InsideSd * slack / evidence.Range, trust);
    }
}
