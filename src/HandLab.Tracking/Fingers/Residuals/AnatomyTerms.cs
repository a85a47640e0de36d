using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Tracking.Fingers.Residuals;

/// <summary>What holds for any hand, and what is merely usual in a healthy one.</summary>
internal sealed class AnatomyTerms(FingerTuning tuning)
{
    // Degrees, in a digit's order of angles. They are broad, and only keep an unseen joint from wandering.
    private static readonly (double Mean, double Sd)[] Thumb = [(0, 30), (0, 25), (0, 15), (15, 25), (15, 30)];
    private static readonly (double Mean, double Sd)[] Finger = [(30, 45), (0, 8), (0, 5), (40, 55), (20, 35)];

    private static readonly (Link First, Link Second)[] MayTouch =
    [
        .. from first in SphereMesh.Links
        from second in SphereMesh.Links
        where first.Digit < second.Digit && (first.Digit == Digit.Thumb || second.Digit - first.Digit == 1)
        select (first, second),
    ];

    /// <summary>Broad limits, and flesh that cannot pass through flesh.</summary>
    public void AddLimits(Linearization<PosedHand> problem, double weight)
    {
        var loss = Loss.Squared(weight);
        var angles = problem.Model.State.Angles;
        for (var angle = 0; angle < Articulation.Count; angle++)
        {
            var digit = (Digit)(angle / Articulation.PerDigit);
            var (mean, sd) = (digit == Digit.Thumb ? Thumb : Finger)[angle % Articulation.PerDigit];
            sd *= Degree;

            // A straight finger can spread, and a bent one cannot.
            if (digit != Digit.Thumb && angle == Articulation.Abduction(digit))
            {
                sd = double.Lerp(
                    tuning.SpreadSd,
                    sd,
                    Math.Clamp(angles[Articulation.Flexion(digit, 0)] / (75 * Degree), 0, 1)
                );
            }
            problem.Add(new AngleResidual(angle, mean * Degree), sd, loss);
        }

        foreach (var (first, second) in MayTouch)
            AddContact(problem, first, second, loss);
        for (var level = 1; level <= Digits.BonesEach; level++)
            AddPalmContact(problem, Digit.Thumb.Joint(level), loss);
    }

    /// <summary>Joints are stiff beyond the straight. Heavy tails let one that plainly bends back do so.</summary>
    public void AddHyperextension(Linearization<PosedHand> problem, double weight)
    {
        foreach (var digit in Digits.All)
        {
            for (var level = digit == Digit.Thumb ? 1 : 0; level < Digits.BonesEach; level++)
            {
                var angle = Articulation.Flexion(digit, level);
                var sd =
                    level == 0 || digit == Digit.Thumb ? tuning.BaseHyperextensionSd : tuning.HingeHyperextensionSd;
                if (problem.Model.State.Angles[angle] < 0)
                    problem.Add(new AngleResidual(angle, 0), sd, Loss.Cauchy(tuning.HyperextensionScale / sd, weight));
            }
        }
    }

    /// <summary>
    /// Joints tend to bend with their neighbours. Heavy tails let anything that is seen overrule that.
    /// </summary>
    public void AddCouplings(Linearization<PosedHand> problem, bool hasDepth, TermWeights weights)
    {
        var dipPerPip = weights.IsHeld ? tuning.HeldDipPerPip : tuning.DipPerPip;
        var loss = tuning.RobustLoss(
            weights.Couplings * (hasDepth ? tuning.CouplingWeightWithDepth : tuning.CouplingWeight)
        );
        foreach (var finger in Digits.Fingers)
        {
            problem.Add(
                new CouplingResidual(Articulation.Flexion(finger, 2), Articulation.Flexion(finger, 1), dipPerPip),
                tuning.DipCouplingSd,
                loss
            );
            for (var level = 0; level < Digits.BonesEach && finger != Digit.Little; level++)
            {
                var sd = level == 0 ? tuning.NeighbourMcpSd : tuning.NeighbourHingeSd;
                problem.Add(
                    new CouplingResidual(
                        Articulation.Flexion(finger, level),
                        Articulation.Flexion(finger + 1, level),
                        1
                    ),
                    sd,
                    loss
                );
            }
        }
    }

    /// <summary>
    /// A thumb that crosses the palm does so in front of it, and even beside the palm it hardly gets behind.
    /// </summary>
    private void AddPalmContact(Linearization<PosedHand> problem, int joint, Loss loss)
    {
        var hand = problem.Model;
        var knuckle = Digit.Index.Joint(0);
        var offset = hand.Skeleton.Palm * (hand.Centres[joint] - hand.Centres[knuckle]);
        var flesh = hand.Radii[joint] + hand.Radii[knuckle];
        var clearance = flesh * Math.Clamp(1 - offset.Y / (2 * flesh), 0, 1);
        if (offset.Z > -clearance)
            problem.Add(new HeightResidual(joint, knuckle, -clearance), 2 * tuning.ContactSd, loss);
    }

    private void AddContact(Linearization<PosedHand> problem, Link first, Link second, Loss loss)
    {
        // Metres. Bones whose near ends are further apart than this cannot touch.
        const double beyondReach = 0.07;
        var hand = problem.Model;
        var w = hand.Centres[first.From] - hand.Centres[second.From];
        if (w.LengthSquared > beyondReach * beyondReach)
            return;

        // The nearest points of two segments.
        // Bones from the knuckles are compared at their far ends, since their near ends are fixed.
        var u = hand.Centres[first.To] - hand.Centres[first.From];
        var v = hand.Centres[second.To] - hand.Centres[second.From];
        var least = first.Bone == 0 && second.Bone == 0 ? 0.7 : 0;
        var determinant = u.LengthSquared * v.LengthSquared - u.Dot(v) * u.Dot(v) + 1e-14;
        var s = Math.Clamp((u.Dot(v) * v.Dot(w) - v.LengthSquared * u.Dot(w)) / determinant, least, 1);
        var t = Math.Clamp((u.Dot(v) * s + v.Dot(w)) / v.LengthSquared, least, 1);
        s = Math.Clamp((u.Dot(v) * t - u.Dot(w)) / u.LengthSquared, least, 1);

        var (firstCentre, firstRadius) = hand.Ball(first, s);
        var (secondCentre, secondRadius) = hand.Ball(second, t);
        var apart = firstCentre - secondCentre;
        var closest = tuning.FirmShare * (firstRadius + secondRadius);
        if (apart.LengthSquared > 0 && apart.LengthSquared < closest * closest)
            problem.Add(new ContactResidual(first, s, second, t, apart.Normalized(), closest), tuning.ContactSd, loss);
    }
}
