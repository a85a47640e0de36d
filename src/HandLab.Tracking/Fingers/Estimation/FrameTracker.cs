using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Fingertips;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Estimation;

/// <summary>Fits each frame as it comes, from the frames before it, and measures the hand's shape meanwhile.</summary>
internal sealed class FrameTracker
{
    private TrackedFrame? _last;
    private TrackedFrame? _beforeLast;
    private int _framesWithDepth;

    public FrameTracker(FingerTuning tuning, HandProfile? known, FingertipLink[] links)
    {
        Links = links;
        Fitter = new(tuning);
        Search = new(Fitter);
        Shape = new(Fitter, known, observation => ProblemOf(observation, null, null));
    }

    public FrameFitter Fitter { get; }

    public PostureSearch Search { get; }

    public ShapeCalibration Shape { get; }

    public FingertipLink[] Links { get; }

    public int FrameCount { get; private set; }

    public double DepthShare => (double)_framesWithDepth / FrameCount;

    public bool UsedDepth => DepthShare > 0.5;

    private FingerTuning Tuning => Fitter.Tuning;

    /// <param name="mayRestart">There is time to try a fresh start from the network too.</param>
    public TrackedFrame Next(HandObservation observation, bool mayRestart)
    {
        var problem = ProblemOf(observation, _last, null);
        var isMoving = !Search.HasLeapt && observation.Time - _beforeLast?.Time < Tuning.LongestStepSeconds;
        if (problem.Continuity is { } previous && isMoving)
        {
            var expected = _beforeLast!.State.Towards(previous.State, 1 + Tuning.Momentum);
            problem = problem with { Continuity = previous with { State = expected } };
        }

        var frame = new TrackedFrame(observation, Search.Next(problem, mayRestart).State);
        _beforeLast = _last;
        _last = frame;
        _framesWithDepth += observation.Cloud is null ? 0 : 1;
        Shape.Offer(frame);
        if (FrameCount++ == 0)
        {
            Shape.Settle([4, 4, 2, 2, 1, 1]);
            frame.State = Search.From(problem, frame.State).State;
        }

        return frame;
    }

    public FrameProblem ProblemOf(HandObservation observation, TrackedFrame? before, TrackedFrame? after)
    {
        var earlier = ContinuityWith(before, observation.Time);
        var later = ContinuityWith(after, observation.Time);
        var continuity = earlier ?? later;
        if (earlier is var (from, sinceEarlier) && later is var (to, untilLater))
        {
            var span = sinceEarlier + untilLater;
            continuity = new(from.Towards(to, sinceEarlier / span), Tuning.SmoothingShare * span);
        }

        return new(observation)
        {
            Continuity = continuity,
            Fingertips =
            [
                .. from link in Links
                let sensed = link.Predict(observation.Time)
                where sensed is not null
                select (link.Digit, sensed.Value),
            ],
        };
    }

    /// <summary>
    /// Shows the fingertips' links what the camera alone makes of a frame, or they would only confirm themselves.
    /// </summary>
    public void TeachLinks(TrackedFrame frame)
    {
        if (Links is not [var first, ..] || !first.WantsView(frame.Time))
            return;
        var skeleton = Fitter.Place(Fitter.Descend(new(frame.Observation), frame.State, [1]).State).Skeleton;
        foreach (var link in Links)
            link.AddView(frame.Time, skeleton.PalmFromTip(link.Digit));
    }

    private Continuity? ContinuityWith(TrackedFrame? neighbour, double time)
    {
        if (neighbour is null)
            return null;
        var seconds = Math.Abs(neighbour.Time - time);
        return seconds < Tuning.LongestStepSeconds ? new(neighbour.State, seconds) : null;
    }
}
