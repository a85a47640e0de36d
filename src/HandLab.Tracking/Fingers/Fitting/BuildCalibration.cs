using System.Numerics.Tensors;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Evidence;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>
/// Measures the hand's build by bundle adjustment over a few frames of unlike postures. Each keeps its own reduced system and is
/// refitted in turn, so one step costs the same however long the recording, and an early misfit does not stay in the result.
/// </summary>
internal sealed class BuildCalibration
{
    private const int MostKeys = 16;

    // The errors of one view repeat from frame to frame, so all the frames together count as only this many.
    private const double WorthFrames = 6;

    // Radians by which a frame must differ from all those kept.
    private const double Novel = 0.25;

    private static readonly Lazy<Prior> AnyHand = new(() =>
        new(HandBuild.Typical, HandBuild.Covariance.Inverse().ToRowArrays())
    );

    private static readonly int[] SizeValues =
    [
        HandShape.BaseIndex(Digit.Middle),
        .. Enumerable.Range(0, Digits.BonesEach).Select(bone => HandShape.LengthIndex(Digit.Middle, bone)),
    ];

    private readonly HandFitter _fitter;
    private readonly Func<HandEvidence, FitProblem> _pose;
    private readonly NormalEquations _frame = new(HandState.Size + HandBuild.Count),
        _total = new(HandBuild.Count);
    private readonly List<Key> _keys = [];
    private readonly Prior _prior;
    private readonly bool _knowsSize;
    private int _turn;

    /// <param name="pose">States the problem of a frame by itself.</param>
    public BuildCalibration(HandFitter fitter, HandProfile? known, Func<HandEvidence, FitProblem> pose)
    {
        (_fitter, _pose, _knowsSize) = (fitter, pose, known?.HasScale == true);
        _prior =
            known is not null && HandBuild.Around(known) is var (mean, covariance)
                ? new(mean, covariance.Inverse().ToRowArrays())
                : AnyHand.Value;
        fitter.Build = _prior.Mean;
    }

    /// <summary>The relative uncertainty of the hand's size.</summary>
    public double SizeSd =>
        HasDepth ? 0.02
        : _knowsSize ? 0.04
        : 0.1;

    private bool HasDepth => _keys.Exists(key => key.Evidence.Cloud is not null);

    /// <summary>What this recording shows by itself, without the profile that it may go on to refine. Null until a frame has been used.</summary>
    public HandProfile? Measure() =>
        _keys.Count == 0
            ? null
            : new(
                new(Solve(AnyHand.Value).AsSpan(0, HandShape.Count)),
                [.. Enumerable.Range(0, HandShape.Count).Select(Sd)],
                HasDepth
            );

    /// <summary>Keeps the frame if it shows a posture or a view that is new.</summary>
    public void Offer(HandEvidence evidence, HandState state)
    {
        if (_keys.Find(key => key.Evidence == evidence) is { } kept)
            kept.State = state;
        var novelty = _keys.Count == 0 ? double.PositiveInfinity : _keys.Min(key => Unlikeness(key.State, state));
        if (novelty < Novel)
            return;
        if (_keys.Count == MostKeys)
        {
            var (dullest, itsNovelty) = _keys
                .Select(key =>
                    (key, _keys.Where(other => other != key).Min(other => Unlikeness(key.State, other.State)))
                )
                .MinBy(pair => pair.Item2);
            if (novelty < 1.2 * itsNovelty)
                return;
            _keys.Remove(dullest);
        }

        _turn = _keys.Count;
        _keys.Add(new(evidence) { State = state });
    }

    /// <summary>Refits the next kept frame, and then the build.</summary>
    public void Step()
    {
        if (_keys.Count == 0)
            return;
        Refit(_keys[_turn++ % _keys.Count], 1);
        _fitter.Build = Solve(_prior);
    }

    /// <summary>A round over all the kept frames for each slack.</summary>
    public void Settle(ReadOnlySpan<double> slacks)
    {
        foreach (var slack in _keys.Count == 0 ? [] : slacks)
        {
            _keys.ForEach(key => Refit(key, slack));
            _fitter.Build = Solve(_prior);
        }
    }

    private static double Unlikeness(HandState a, HandState b) =>
        double.Hypot(
            TensorPrimitives.Distance<double>(a.Angles, b.Angles) / 2,
            2 * a.Pose.Rotation.AngleTo(b.Pose.Rotation)
        );

    private void Refit(Key key, double slack)
    {
        var problem = _pose(key.Evidence);
        key.State = _fitter.Descend(problem, key.State, [slack]).State;
        _fitter.Linearise(_frame, problem, key.State, slack);
        AnatomyTerms.AddHabits(_frame, key.State, key.Evidence.Cloud is not null);
        _frame.Eliminate(HandState.Size);
        key.Build = _fitter.Build;
        for (var row = 0; row < HandBuild.Count; row++)
            _frame.Row(HandState.Size + row).CopyTo(key.Reduced.Row(row));
    }

    private double[] Solve(Prior prior)
    {
        var (build, share) = (_fitter.Build, Math.Min(1, WorthFrames / _keys.Count));
        Span<double> moved = stackalloc double[HandBuild.Count];
        _total.Clear();
        foreach (var key in _keys.Where(key => key.Build is not null))
        {
            // Each system was made at an earlier build, so its gradient is carried to the present one.
            TensorPrimitives.Subtract(build, key.Build, moved);
            for (var row = 0; row < HandBuild.Count; row++)
            {
                var reduced = key.Reduced.Row(row);
                TensorPrimitives.MultiplyAdd(reduced, share, _total.Row(row), _total.Row(row));
                _total.Row(row)[^1] -= share * TensorPrimitives.Dot(reduced[..^1], moved[row..]);
                for (var below = 1; below < reduced.Length - 1; below++)
                    _total.Row(row + below)[^1] -= share * reduced[below] * moved[row];
            }
        }

        TensorPrimitives.Subtract(build, prior.Mean, moved);
        for (var row = 0; row < HandBuild.Count; row++)
        {
            TensorPrimitives.Add(_total.Row(row)[..^1], prior.Information[row].AsSpan(row), _total.Row(row)[..^1]);
            _total.Row(row)[^1] -= TensorPrimitives.Dot<double>(prior.Information[row], moved);
        }

        // Without depth a large hand far away looks like a small one nearby, so the size stays as assumed.
        if (!HasDepth)
        {
            foreach (var index in SizeValues)
                _total.Slope(index, 1);
            _total.Add(SizeValues.Sum(index => build[index] - _prior.Mean[index]), 1e-4);
        }

        return _total.Solve() is var step && step.All(double.IsFinite)
            ? [.. build.Zip(step, (value, change) => value + change)]
            : build;
    }

    private double Sd(int index)
    {
        _total.Slope(index, 1);
        return Math.Sqrt(_total.Variance());
    }

    private sealed record Prior(double[] Mean, double[][] Information);

    private sealed class Key(HandEvidence evidence)
    {
        public HandEvidence Evidence => evidence;

        public required HandState State { get; set; }

        /// <summary>The build at which <see cref="Reduced"/> was made; null before that.</summary>
        public double[]? Build { get; set; }

        public NormalEquations Reduced { get; } = new(HandBuild.Count);
    }
}
