using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Residuals;

/// <summary>What the landmark network says, each part weighted by how far it can be trusted.</summary>
internal sealed class NetworkTerms(FingerTuning tuning)
{
    /// <param name="occlusions">For each joint.</param>
    public void Add(
        Linearization<PosedHand> problem,
        HandObservation seen,
        ReadOnlySpan<double> occlusions,
        TermWeights weights
    )
    {
        var sdFactor = seen.Cloud is null ? 1 : tuning.NetworkSdFactorWithDepth;
        var whenHidden = weights.IsHeld ? tuning.HeldHiddenSdFactor : tuning.HiddenSdFactor;
        var fingerLoss = tuning.RobustLoss(weights.Network);
        var thumbLoss = tuning.RobustLoss(weights.NetworkOnThumb);
        for (var joint = 0; joint < Digits.JointCount; joint++)
        {
            var loss = IsOnThumb(joint) ? thumbLoss : fingerLoss;
            var jointFactor = sdFactor * SdFactorOf(seen, joint, double.Lerp(1, whenHidden, occlusions[joint]));
            var site = SphereMesh.Landmark(joint);
            problem.Add(
                new ProjectionResidual(site, new(1, 0), seen.Marks[joint]),
                new ProjectionResidual(site, new(0, 1), seen.Marks[joint]),
                jointFactor * LandmarkSd(joint) / seen.Range,
                loss
            );
            if (joint != Digits.Wrist)
            {
                AddRelief(
                    problem,
                    seen,
                    Digits.Parent(joint),
                    joint,
                    NetworkBias.ReliefOfBoneTo(joint),
                    jointFactor,
                    loss
                );
            }
        }

        AddRelief(
            problem,
            seen,
            Digit.Index.Joint(0),
            Digit.Little.Joint(0),
            NetworkBias.KnuckleLine,
            sdFactor,
            fingerLoss
        );
        if (seen.Cloud is null)
            AddPinches(problem, seen, fingerLoss);

        // Relief hardly tells a thumb beside the palm from one in front of it, and the network's own hand does.
        // That hand is always of a typical size.
        var thumbHeight = problem.Model.Size * seen.ThumbHeight / NetworkBias.ThumbHeightGain;
        problem.Add(
            new HeightResidual(Digit.Thumb.Tip(), Digits.Wrist, thumbHeight),
            problem.Model.Size * sdFactor * tuning.ThumbHeightSd,
            thumbLoss
        );
        foreach (var digit in Digits.All)
            AddAngles(problem, seen, digit, sdFactor, digit == Digit.Thumb ? thumbLoss : fingerLoss);
    }

    private static bool IsOnThumb(int joint) => joint >= Digit.Thumb.Joint(0) && joint <= Digit.Thumb.Tip();

    private static void AddAngles(
        Linearization<PosedHand> problem,
        HandObservation seen,
        Digit digit,
        double sdFactor,
        Loss loss
    )
    {
        for (var level = digit == Digit.Thumb ? 1 : 0; level < Digits.BonesEach; level++)
        {
            var (offset, gain, sd) = (digit == Digit.Thumb ? NetworkBias.ThumbAngles : NetworkBias.Angles)[level];
            var reading = seen.NetworkAngles[HandAngles.Index(digit, level)];
            problem.Add(
                new AngleResidual(Articulation.Flexion(digit, level), reading - offset, gain),
                sdFactor * sd,
                loss
            );
        }
    }

    private static void AddRelief(
        Linearization<PosedHand> problem,
        HandObservation seen,
        int from,
        int to,
        ReliefBias bias,
        double sdFactor,
        Loss loss
    )
    {
        var sight = problem.Model.Centres[from].Normalized();
        var observed = seen.Reliefs[to] - seen.Reliefs[from];
        problem.Add(
            new ReliefResidual(from, to, bias.Gain, bias.Usual / seen.Range, sight, observed),
            sdFactor * bias.Sd / seen.Range,
            loss
        );
    }

    /// <summary>
    /// Two tips that the network puts together are at one depth, however it misjudges the bones before them.
    /// </summary>
    private void AddPinches(Linearization<PosedHand> problem, HandObservation seen, Loss loss)
    {
        foreach (var finger in Digits.Fingers)
        {
            if (seen.GapToThumb(finger) < tuning.PinchReach)
                AddRelief(problem, seen, Digit.Thumb.Tip(), finger.Tip(), NetworkBias.Pinch, 1, loss);
        }
    }

    private double SdFactorOf(HandObservation seen, int joint, double forOcclusion)
    {
        var forThumb = IsOnThumb(joint) ? tuning.ThumbSdFactor : 1;
        var scatter = seen.Scatter[joint] * seen.Range / tuning.UsualScatter;
        return forOcclusion * forThumb * Math.Sqrt(1 + scatter * scatter);
    }

    private double LandmarkSd(int joint) =>
        (joint % 4) switch
        {
            _ when joint == Digits.Wrist => tuning.WristLandmarkSd,
            1 => tuning.KnuckleLandmarkSd,
            0 => tuning.TipLandmarkSd,
            _ => tuning.JointLandmarkSd,
        };
}
