using HandLab.Kinematics.Wrist;
using HandLab.Tracking.Fingers.Estimation;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Fingers.Readout;

namespace HandLab.Tracking.Fingers;

/// <summary>Reports each frame as it comes, from what is known by then.</summary>
internal sealed class LiveSequence(FrameTracker tracker, WristAngles wristAtStart) : IHandSequence
{
    private const int RestartEveryFrames = 4;

    private const int CalibrateEveryFrames = 2;
    private const double RelinkSeconds = 0.3;

    private readonly HandReadout _readout = new(tracker.Fitter, wristAtStart);
    private double _linkedAt;

    public FrameTracker Tracker => tracker;

    public HandCoach Coach => _readout.Coach;

    public HandSample Add(HandObservation observation)
    {
        var frame = tracker.Next(observation, mayRestart: tracker.FrameCount % RestartEveryFrames == 0);
        var sample = _readout.Describe(
            tracker.ProblemOf(observation, null, null),
            frame.State,
            tracker.Shape.SizeSd,
            []
        );
        tracker.TeachLinks(frame);
        if (Math.Abs(frame.Time - _linkedAt) > RelinkSeconds)
        {
            _linkedAt = frame.Time;
            Array.ForEach(tracker.Links, link => link.Learn());
        }

        if (tracker.FrameCount % CalibrateEveryFrames == 0)
            tracker.Shape.Step();
        return sample;
    }
}
