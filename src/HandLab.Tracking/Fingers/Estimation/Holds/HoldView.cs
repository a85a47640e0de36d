using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Fingers.Residuals;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>
/// One picture of a held hand. It has a pose of its own, and its posture may drift a little from the held one.
/// </summary>
internal sealed class HoldView(HandObservation observation, HandState state)
{
    public HandObservation Observation => observation;

    public HandState State { get; set; } = state;

    /// <summary>For each digit, the hold that it belongs to; null while the digit is free.</summary>
    public Hold?[] Holds { get; } = new Hold?[Digits.Count];

    /// <summary>Below 1 for one of several pictures from the same side.</summary>
    public double Weight { get; set; } = 1;

    /// <summary>How many different sides its hold was seen from.</summary>
    public double Sides { get; set; } = 1;

    /// <summary>From the camera to the hand, in the palm's frame.</summary>
    public Vec3 Sight => State.Sight;

    /// <summary>A copy in which some digits have other angles.</summary>
    public HoldView With(Digit[] digits, double[] angles) =>
        new(observation, digits.Aggregate(State, (state, digit) => state.With(digit, angles)))
        {
            Weight = Weight,
            Sides = Sides,
        };

    /// <summary>Takes up the held postures exactly.</summary>
    public void ResetDrift()
    {
        foreach (var digit in Digits.All)
        {
            if (Holds[(int)digit] is { } hold)
                State = State.With(digit, hold.Angles);
        }
    }

    /// <summary>
    /// More views of the network's landmarks repeat the same error, so each counts for less. So does a prior.
    /// </summary>
    public TermWeights Weights(FingerTuning tuning, double tolerance) =>
        new(tolerance)
        {
            IsHeld = Sides >= tuning.FewestViews,
            Picture = Weight,
            Network = Weight * Math.Pow(Sides, -tuning.HoldNetworkFade),
            NetworkOnThumb = tuning.HoldThumbNetworkWeight * Weight * Math.Pow(Sides, -tuning.HoldNetworkFade),
            Limits = Weight * Math.Pow(Sides, -tuning.HoldLimitsFade),
            Couplings = Weight * Math.Pow(Sides, -tuning.HoldCouplingFade),
            Hyperextension = Weight,
        };
}
