using HandLab.Tracking.Fingers.Estimation;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Fingers.Readout;

namespace HandLab.Tracking.Fingers;

/// <summary>One hand through time.</summary>
internal interface IHandSequence
{
    FrameTracker Tracker { get; }

    HandCoach Coach { get; }

    HandSample Add(HandObservation observation);
}
