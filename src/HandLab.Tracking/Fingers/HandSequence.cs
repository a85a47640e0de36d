using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Evidence;
using HandLab.Tracking.Fingers.Fingertips;
using HandLab.Tracking.Fingers.Fitting;

namespace HandLab.Tracking.Fingers;

/// <summary>One hand through time: fits each frame as it comes, calibrates the build meanwhile, and can refit with hindsight.</summary>
internal sealed class HandSequence
{
    // Hindsight reaches over this many frames, so that memory does not grow with the recording.
    private const int BlockFrames = 600,
        SmoothingSweeps = 3,
        RestartEveryFrames = 4,
        CalibrateEveryFrames = 2;
    private const double LongestStepSeconds = 0.25,
        RelinkSeconds = 0.3;

    // Between two neighbours the speed no longer matters, only its change, which is this much smaller.
    private const double SmoothShare = 0.15;

    // The share of its last step that a hand is expected to repeat.
    private const double Momentum = 0.6;

    private readonly HandFitter _fitter = new();
    private readonly PostureSearch _search;
    private readonly BuildCalibration _calibration;
    private readonly HandReadout _readout;
    private readonly List<Frame>? _block;
    private readonly List<HandSample> _refined = [];
    private Frame? _last,
        _beforeLast;
    private double _linkedAt;
    private int _framesWithDepth;

    public HandSequence(
        HandProfile? known,
        FingertipLink[] links,
        bool refines,
        Kinematics.Wrist.WristAngles wristAtStart = default
    )
    {
        (_search, _calibration, Links, _block) = (
            new(_fitter),
            new(_fitter, known, evidence => Problem(evidence, null, null)),
            links,
            refines ? [] : null
        );
        _readout = new(_fitter, Coach, new(wristAtStart));
    }

    public FingertipLink[] Links { get; }

    public HandCoach Coach { get; } = new();

    public int FrameCount { get; private set; }

    public double DepthShare => (double)_framesWithDepth / FrameCount;

    public bool UsedDepth => DepthShare > 0.5;

    public HandProfile? Profile => _calibration.Measure();

    /// <summary>A photograph, with nothing before or after it.</summary>
    public static HandSample Alone(HandEvidence evidence)
    {
        var sequence = new HandSequence(null, [], refines: true);
        sequence.Add(evidence);
        return sequence.Finish().Single();
    }

    /// <summary>When the sequence is to be refined, the sample only says that the hand was there.</summary>
    public HandSample Add(HandEvidence evidence)
    {
        if (_block?.Count == BlockFrames)
            Refine(_block);
        var problem = Problem(evidence, _last, null);
        if (
            problem.Continuity is { } previous
            && !_search.HasLeapt
            && _beforeLast is not null
            && evidence.Time - _beforeLast.Evidence.Time < LongestStepSeconds
        )
        {
            problem = problem with
            {
                Continuity = previous with { State = _beforeLast.State.Towards(previous.State, 1 + Momentum) },
            };
        }

        _beforeLast = _last;
        var frame = _last = new(evidence)
        {
            State = _search.Next(problem, mayRestart: _block is not null || FrameCount % RestartEveryFrames == 0).State,
        };
        _framesWithDepth += evidence.Cloud is null ? 0 : 1;
        _calibration.Offer(evidence, frame.State);
        if (FrameCount++ == 0)
        {
            _calibration.Settle([4, 4, 2, 2, 1, 1]);
            frame.State = _search.From(problem, frame.State).State;
        }

        var sample = _block is null
            ? _readout.Describe(problem, frame.State, _calibration.SizeSd)
            : new(evidence.Time, HandStatus.Tracked);
        _block?.Add(frame);
        if (_block is null)
            Link([frame]);
        if (FrameCount % CalibrateEveryFrames == 0)
            _calibration.Step();
        return sample;
    }

    public IEnumerable<HandSample> Finish()
    {
        if (_block is { Count: > 0 })
            Refine(_block);
        return _refined;
    }

    private FitProblem Problem(HandEvidence evidence, Frame? before, Frame? after)
    {
        Continuity? Beside(Frame? other) =>
            other is not null && Math.Abs(other.Evidence.Time - evidence.Time) is < LongestStepSeconds and var seconds
                ? new(other.State, seconds)
                : null;
        var (earlier, later) = (Beside(before), Beside(after));
        return new(evidence)
        {
            Continuity =
                earlier is { } a && later is { } b
                    ? new(
                        a.State.Towards(b.State, a.Seconds / (a.Seconds + b.Seconds)),
                        SmoothShare * (a.Seconds + b.Seconds)
                    )
                    : earlier ?? later,
            Fingertips =
            [
                .. from link in Links
                let sensed = link.Predict(evidence.Time)
                where sensed is not null
                select (link.Digit, sensed.Value),
            ],
        };
    }

    /// <summary>The links learn from the camera alone, or they would only confirm themselves.</summary>
    private void Link(List<Frame> frames)
    {
        foreach (var frame in frames.Where(frame => Links is [var first, ..] && first.WantsView(frame.Evidence.Time)))
        {
            _fitter.Body.Place(_fitter.Descend(new(frame.Evidence), frame.State, [1]).State, _fitter.Build);
            Array.ForEach(Links, link =>
                link.AddView(frame.Evidence.Time, _fitter.Body.Skeleton.PalmFromTip(link.Digit))
            );
        }

        if (frames.Count > 1 || Math.Abs(frames[0].Evidence.Time - _linkedAt) > RelinkSeconds)
        {
            _linkedAt = frames[0].Evidence.Time;
            Array.ForEach(Links, link => link.Learn());
        }
    }

    private void Refine(List<Frame> block)
    {
        foreach (var direction in (int[])[-1, 1])
        {
            if (direction > 0)
                Link(block);
            _calibration.Settle([1, 1, 1, 1, 1, 1]);
            foreach (
                var index in direction < 0
                    ? Enumerable.Range(0, block.Count).Reverse()
                    : Enumerable.Range(0, block.Count)
            )
            {
                var frame = block[index];
                frame.State = _search
                    .Improve(Problem(frame.Evidence, block.ElementAtOrDefault(index - direction), null), frame.State)
                    .State;
                _calibration.Offer(frame.Evidence, frame.State);
            }
        }

        FitProblem Between(int index) =>
            Problem(block[index].Evidence, block.ElementAtOrDefault(index - 1), block.ElementAtOrDefault(index + 1));
        for (var step = 0; step < SmoothingSweeps * block.Count; step++)
        {
            block[step % block.Count].State = _fitter
                .Descend(Between(step % block.Count), block[step % block.Count].State, [1])
                .State;
        }

        _refined.AddRange(
            block.Select((frame, index) => _readout.Describe(Between(index), frame.State, _calibration.SizeSd))
        );
        block.Clear();
    }

    private sealed class Frame(HandEvidence evidence)
    {
        public HandEvidence Evidence => evidence;

        public required HandState State { get; set; }
    }
}
