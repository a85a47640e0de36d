using HandLab.Tracking.Fingers.Paper.Images;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Posing;
using HandLab.Tracking.Fingers.Paper.Sampling;

namespace HandLab.Tracking.Fingers.Paper;

/// <summary>Section 6: pose and articulation in turn, each with the other held.</summary>
internal static class Alternation
{
    // Radians. Near the front view a plane's lean is the square root of its foreshortening, so noise alone suggests this much.
    private const double LeastLean = 0.35,
        LongestLeanStep = 0.03;

    // What a change of lean must gain, in the likelihood's logarithm.
    private const double LeanCost = 2;

    /// <summary>Begins at the hand's pose and the last frame's postures, and leaves the hand drawn at the result.</summary>
    public static ParticleSet Run(
        ProjectedHand hand,
        ParticleSet postures,
        IArticulationFilter filter,
        Observation seen
    )
    {
        // The extra points must wait until the fingers are known: a fingertip that has begun to bend would drag the palm along.
        var expected = hand.Pose;
        hand.Place(new PalmIcp(hand, postures.Mean(), seen, usesExtraPoints: false).Align(expected, expected));
        for (var round = 0; round < filter.Rounds; round++)
        {
            postures = filter.Update(round, posture => Likelihood.LogOf(hand.Bend(posture), seen));
            hand.Place(BestPose(hand, postures.Mean(), expected, seen, mayLean: round == filter.Rounds - 1));
        }

        hand.Bend(postures.Mean());
        return postures;
    }

    /// <summary>R(θ) of eq. 16. The hand's present pose is among the candidates, so the error never rises.</summary>
    public static OrthoPose BestPose(
        ProjectedHand hand,
        double[] posture,
        OrthoPose expected,
        Observation seen,
        bool mayLean
    )
    {
        var (start, icp) = (hand.Pose, new PalmIcp(hand, posture, seen, usesExtraPoints: true));
        var aligned = icp.Align(start, expected);
        var leaning =
            from pose in mayLean ? icp.Leans(aligned) : []
            where Math.Max(pose.Tilt, aligned.Tilt) > LeastLean
            let rotation = aligned.Rotation.Towards(
                pose.Rotation,
                Math.Min(1, LongestLeanStep / aligned.Rotation.AngleTo(pose.Rotation))
            )
            select icp.Align(aligned.Moved(rotation * aligned.Rotation.Inverse, 1, default), expected);
        (OrthoPose Pose, double Cost)[] candidates =
        [
            (start, 0),
            (aligned, 0),
            .. leaning.Select(pose => (pose, LeanCost)),
        ];
        return candidates
            .MaxBy(candidate => Likelihood.LogOf(hand.Place(candidate.Pose).Bend(posture), seen) - candidate.Cost)
            .Pose;
    }
}
