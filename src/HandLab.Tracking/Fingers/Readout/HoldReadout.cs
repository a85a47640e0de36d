using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Estimation.Holds;
using HandLab.Tracking.Fingers.Model;

namespace HandLab.Tracking.Fingers.Readout;

/// <summary>Turns fitted holds into what is reported, with uncertainties.</summary>
internal sealed class HoldReadout(FingerTuning tuning, BundleAdjustment bundle)
{
    private readonly HoldErrors _errors = new(tuning, bundle);
    private readonly PosedHand _hand = new();

    public HeldPosture Describe(Hold hold)
    {
        var signs = _errors.Of(hold);
        var hasTurned = hold.HasTurned(tuning);
        var hasDepth = hold.Views.TrueForAll(view => view.Observation.Cloud is not null);
        var values = HandAngles.Of(Place(hold.Views[0].With(hold.Digits, hold.Angles)).Skeleton.Joints);
        var angles = new HeldAngle?[HandAngles.Count];
        foreach (var digit in hold.Digits)
        {
            double SdAt(int level) =>
                Sd(signs[Articulation.Behind(HandAngles.Index(digit, level))], digit, isSure: hasTurned || hasDepth);
            var isBehindTheHand = hold.Views.TrueForAll(view => IsBehindTheHand(view, digit));
            for (var level = 0; level < HandAngles.PerDigit; level++)
            {
                // A finger's DIP follows its PIP closely enough to be reported whenever that is, with a wide bound.
                var isHinge = level is 1 or 2;
                var deciding = isHinge && digit != Digit.Thumb ? 1 : level;
                var isSeen = SdAt(deciding) <= tuning.WorstHeldSd && !(isHinge && isBehindTheHand);
                var clearest = hold.Views.MaxBy(view => Clarity(view, digit, level))!;
                var index = HandAngles.Index(digit, level);
                angles[index] = new(new(values[index], SdAt(level)), clearest.Observation.Time, isSeen);
            }
        }

        return new(hold.From, hold.Until, angles) { HasTurned = hasTurned, IsCutOff = hold.IsCutOff };
    }

    private PosedHand Place(HoldView view) => _hand.Place(view.State, bundle.CalibrationOf(view.Observation.View));

    /// <summary>
    /// The floor stands for how a hand's flesh differs from the model's, which no number of views shows.
    /// </summary>
    private double Sd(ErrorSigns signs, Digit digit, bool isSure)
    {
        var ambiguityFactor = isSure ? tuning.AmbiguityFactor : tuning.OneSideAmbiguityFactor;

        // A finger that points across the line of sight hardly changes its image at first, which misleads the
        // linearised fit.
        var linear = Math.Min(signs.Linear, signs.Ambiguity + tuning.HeldSdFloor);
        var seen = new Vec3(
            tuning.LinearSdFactor * linear,
            tuning.DisagreementFactor * signs.Disagreement,
            ambiguityFactor * signs.Ambiguity
        );
        return double.Hypot(digit == Digit.Thumb ? tuning.HeldThumbSdFloor : tuning.HeldSdFloor, seen.Length);
    }

    /// <summary>
    /// Seen from the back of the hand, a bent digit shows nothing of its hinges, not even in the outline.
    /// </summary>
    private bool IsBehindTheHand(HoldView view, Digit digit)
    {
        const double facesTheBack = -0.6;
        return view.Sight.Z < facesTheBack && Place(view).Occlusion(digit.Tip()) == 1;
    }

    /// <summary>A joint is read best along its hinge, with neither of its bones hidden.</summary>
    private double Clarity(HoldView view, Digit digit, int level)
    {
        var hand = Place(view);
        var joint = digit.Joint(level == HandAngles.Sideways ? 0 : level);
        var hinge = hand.Skeleton.Axis(Articulation.Behind(HandAngles.Index(digit, level)));
        var alongHinge = Math.Abs(hinge.Dot(hand.Centres[joint].Normalized()));
        return alongHinge - (hand.Occlusion(joint) + hand.Occlusion(joint + 1)) / 4;
    }
}
