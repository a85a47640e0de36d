using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Residuals;

/// <summary>The silhouette: its edge belongs on the model's, and no bone may lie outside it.</summary>
internal sealed class OutlineTerms(FingerTuning tuning)
{
    private readonly LinkSearch _search = new();

    /// <param name="tolerance">Multiplies every standard deviation while the fit is still far off.</param>
    public void Add(Linearization<PosedHand> problem, HandObservation seen, double tolerance, double weight)
    {
        // A hand that looks like its surroundings has no outline worth following.
        weight *= Math.Clamp(
            (seen.Outline.Contrast - tuning.UselessContrast) / (tuning.FullContrast - tuning.UselessContrast),
            0,
            1
        );
        if (weight == 0)
            return;

        _search.Place(problem.Model, isFlattened: true);
        var sdPerMetre = tolerance / seen.Range;
        var edgeLoss = tuning.RobustLoss(weight * tuning.OutlineWeight);
        var wrist = seen.Marks[Digits.Wrist];
        var distal = seen.Marks[Digit.Middle.Joint(0)] - wrist;
        foreach (var point in seen.Outline.Points)
        {
            if ((point.At - wrist).Dot(distal) > 0)
                AddEdge(problem, point, tuning.OutlineReach * Math.Sqrt(tolerance) / seen.Range, sdPerMetre, edgeLoss);
        }

        var insideLoss = tuning.RobustLoss(weight * tuning.InsideWeight);
        foreach (var link in SphereMesh.Links.AsSpan(1, Digits.Count * Digits.BonesEach - 1))
        {
            AddInside(problem, seen.Outline, link, 0.5, tuning.InsideSd * sdPerMetre, insideLoss);
            AddInside(problem, seen.Outline, link, 1, tuning.InsideSd * sdPerMetre, insideLoss);
        }
    }

    private static void AddInside(
        Linearization<PosedHand> problem,
        Outline outline,
        Link link,
        double share,
        double sd,
        Loss loss
    )
    {
        var centre = problem.Model.Project(problem.Model.Ball(link, share).Centre);
        var excess = outline.Excess(centre);
        if (excess.LengthSquared > 0)
            problem.Add(new ContourResidual(link, share, Rim: 0, excess / excess.Length, centre - excess), sd, loss);
    }

    private void AddEdge(
        Linearization<PosedHand> problem,
        OutlinePoint point,
        double reach,
        double sdPerMetre,
        Loss loss
    )
    {
        _search.Begin(new(point.At.X, point.At.Y, 0));
        while (_search.TakeNearest(reach, out var offset))
        {
            // An edge that faces the other way belongs to the next finger.
            var away = new Vec2(offset.Away.X, offset.Away.Y);
            var distance = away.Length;
            if (!(away.Dot(point.Outward) > tuning.LeastFacing * distance))
                continue;
            var link = SphereMesh.Links[offset.Link];
            var sd = link.Digit is null ? tuning.PalmOutlineSd : tuning.DigitOutlineSd;
            problem.Add(
                new ContourResidual(
                    link,
                    ShareInSpace(problem.Model, link, offset.Share),
                    Rim: 1,
                    away / distance,
                    point.At
                ),
                sd * sdPerMetre,
                loss
            );
            return;
        }

        problem.AddConstant(loss.Cost(Math.Pow(reach / (tuning.DigitOutlineSd * sdPerMetre), 2)));
    }

    /// <summary>
    /// Perspective stretches the nearer part of a link, so a share of its image is not that share of the link.
    /// </summary>
    private static double ShareInSpace(PosedHand hand, Link link, double shareInImage)
    {
        var fromPart = shareInImage * hand.Centres[link.From].Z;
        return fromPart / (fromPart + (1 - shareInImage) * hand.Centres[link.To].Z);
    }
}
