using HandLab.Kinematics.Wrist;
using HandLab.Tracking.Fingers.Estimation;
using HandLab.Tracking.Fingers.Estimation.Holds;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Fingers.Readout;

namespace HandLab.Tracking.Fingers;

/// <summary>Refits the frames with hindsight, and fits one posture to each hold.</summary>
/// <param name="counts">Whether the frame of a time may be part of a hold.</param>
internal sealed class SmoothedSequence(FrameTracker tracker, WristAngles wristAtStart, Func<double, bool> counts)
    : IHandSequence
{
    // Hindsight reaches over this many frames, so that memory does not grow with the recording.
    private const int BlockFrames = 600;
    private const int SmoothingSweeps = 3;
    private const int CalibrateEveryFrames = 2;

    private readonly HandReadout _readout = new(tracker.Fitter, wristAtStart);
    private readonly HoldEstimator _holds = new(tracker.Fitter.Tuning, tracker.Shape.Prior);
    private readonly List<TrackedFrame> _block = [];
    private readonly List<HandSample> _samples = [];

    public FrameTracker Tracker => tracker;

    public HandCoach Coach => _readout.Coach;

    /// <summary>The holds that have been fitted so far.</summary>
    public IReadOnlyList<HeldPosture> Holds { get; private set; } = [];

    /// <summary>The sample only says that the hand was there. Its values come from <see cref="Finish"/>.</summary>
    public HandSample Add(HandObservation observation)
    {
        if (_block.Count == BlockFrames)
            CloseBlock();
        _block.Add(tracker.Next(observation, mayRestart: true));
        if (tracker.FrameCount % CalibrateEveryFrames == 0)
            tracker.Shape.Step();
        return new(observation.Time, HandStatus.Tracked);
    }

    /// <summary>Forgets the latest frames, which have turned out not to show the hand clearly.</summary>
    public void Retract(double from) => _block.RemoveAll(frame => frame.Time >= from);

    public IReadOnlyList<HandSample> Finish()
    {
        if (_block.Count > 0)
            CloseBlock();
        return _samples;
    }

    private void CloseBlock()
    {
        Sweep(direction: -1);
        _block.ForEach(tracker.TeachLinks);
        Array.ForEach(tracker.Links, link => link.Learn());
        Sweep(direction: 1);
        FitHolds();
        for (var sweep = 0; sweep < SmoothingSweeps; sweep++)
        {
            foreach (var (index, frame) in _block.Index())
                frame.State = tracker.Fitter.Descend(Between(index), frame.State, [1]).State;
        }

        foreach (var (index, frame) in _block.Index())
            _samples.Add(_readout.Describe(Between(index), frame.State, tracker.Shape.SizeSd, Holds));
        _block.Clear();
    }

    /// <summary>Offers each frame the fit of the one before it in this direction.</summary>
    private void Sweep(int direction)
    {
        tracker.Shape.Settle([1, 1, 1, 1, 1, 1]);
        var order = Enumerable.Range(0, _block.Count);
        foreach (var index in direction < 0 ? order.Reverse() : order)
        {
            var frame = _block[index];
            var problem = tracker.ProblemOf(frame.Observation, _block.ElementAtOrDefault(index - direction), null);
            frame.State = tracker.Search.Improve(problem, frame.State).State;
            tracker.Shape.Offer(frame);
        }
    }

    private void FitHolds()
    {
        var fitter = tracker.Fitter;
        var counted = _block.FindAll(frame => counts(frame.Time));
        if (counted.Count == 0)
            return;
        var bundle = _holds.Add(counted, fitter.Calibration);
        var before = fitter.Calibration;
        fitter.Calibration = bundle.CalibrationOf(bundle.Views[^1].Observation.View);
        Holds = [.. _holds.Holds.Select(new HoldReadout(fitter.Tuning, bundle).Describe)];

        // Only a hold that turned changes the shape, the lens or a frame's posture.
        if (!Holds.Any(hold => hold.HasTurned))
            return;
        foreach (var frame in _block)
        {
            var problem = WithHolds(tracker.ProblemOf(frame.Observation, null, null));
            var start = problem.Held.Aggregate(frame.State, (state, held) => state.With(held.Digit, held.Angles));
            frame.State = fitter
                .Descend(problem, start.Zoomed(fitter.Calibration.LogZoom - before.LogZoom), [2, 1])
                .State;
        }
    }

    private FrameProblem Between(int index) =>
        WithHolds(
            tracker.ProblemOf(
                _block[index].Observation,
                _block.ElementAtOrDefault(index - 1),
                _block.ElementAtOrDefault(index + 1)
            )
        );

    /// <summary>
    /// A hold from one side knows no more than its frames do, so only one that turned constrains them.
    /// </summary>
    private FrameProblem WithHolds(FrameProblem problem) =>
        problem with
        {
            Held =
            [
                .. from pair in _holds.Holds.Zip(Holds)
                where pair.Second.HasTurned && pair.First.Includes(problem.Observation.Time)
                from digit in pair.First.Digits
                select (digit, pair.First.Angles),
            ],
        };
}
