using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Estimation;

/// <summary>Where the neighbouring frames put the hand.</summary>
/// <param name="Seconds">How far away in time they are. The longer, the less they say.</param>
internal readonly record struct Continuity(HandState State, double Seconds);

/// <summary>One frame's observation, and whatever else bears on it.</summary>
internal sealed record FrameProblem(HandObservation Observation)
{
    public Continuity? Continuity { get; init; }

    /// <summary>The last bones in the palm's frame, by their IMUs.</summary>
    public (Digit Digit, RotationBelief PalmFromTip)[] Fingertips { get; init; } = [];

    /// <summary>The digits that are being held, each with the posture that all the hold's views gave.</summary>
    public (Digit Digit, double[] Angles)[] Held { get; init; } = [];
}

internal readonly record struct FrameFit(HandState State, double Cost);

/// <summary>A frame with its best fit so far.</summary>
internal sealed class TrackedFrame(HandObservation observation, HandState state)
{
    public HandObservation Observation => observation;

    public double Time => observation.Time;

    public HandState State { get; set; } = state;
}
