using System.Numerics.Tensors;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Estimation;

/// <summary>
/// Measures the hand's shape from a few key frames of unlike postures, as they come. Each keeps its own reduced system
/// and is refitted in turn, so one step costs the same however long the recording, and an early misfit does not last.
/// </summary>
internal sealed class ShapeCalibration
{
    private static readonly int[] ShapeColumns = [.. Enumerable.Range(0, BodyShape.Count)];

    private readonly FrameFitter _fitter;
    private readonly Func<HandObservation, FrameProblem> _problemOf;
    private readonly Linearization<PosedHand> _frame = new(new(), Unknowns.Lens);
    private readonly NormalEquations _total = new(BodyShape.Count);
    private readonly List<KeyFrame> _keys = [];
    private readonly bool _knowsSize;
    private int _turn;

    /// <param name="problemOf">States the problem of a frame by itself.</param>
    public ShapeCalibration(FrameFitter fitter, HandProfile? known, Func<HandObservation, FrameProblem> problemOf)
    {
        _fitter = fitter;
        _problemOf = problemOf;
        _knowsSize = known?.HasScale == true;
        Prior = ShapePrior.Of(known);
        fitter.Calibration = new(Prior.Mean);
    }

    public ShapePrior Prior { get; }

    /// <summary>The relative uncertainty of the hand's size.</summary>
    public double SizeSd =>
        HasDepth ? Tuning.MeasuredSizeSd
        : _knowsSize ? Tuning.RememberedSizeSd
        : Tuning.AssumedSizeSd;

    private FingerTuning Tuning => _fitter.Tuning;

    private bool HasDepth => _keys.Exists(key => key.Observation.Cloud is not null);

    /// <summary>
    /// What this recording shows by itself, without the profile that it may refine. Null until a frame is used.
    /// </summary>
    public HandProfile? Measure()
    {
        if (_keys.Count == 0)
            return null;
        var shape = Solve(ShapePrior.Of(null));
        double[] sds = [.. Enumerable.Range(0, HandShape.Count).Select(index => Math.Sqrt(_total.Variance(index)))];
        return new(new(shape.AsSpan(0, HandShape.Count)), sds, HasDepth);
    }

    /// <summary>Keeps the frame if it shows a posture or a view that is new.</summary>
    public void Offer(TrackedFrame frame)
    {
        if (_keys.Find(key => key.Observation == frame.Observation) is { } kept)
            kept.State = frame.State;
        var novelty = Novelty(frame.State, _keys);
        if (novelty < Tuning.DifferentPosture)
            return;
        if (_keys.Count == Tuning.KeyFrames)
        {
            var dullest = _keys.MinBy(NoveltyAmongOthers)!;
            if (novelty < Tuning.KeyFrameMargin * NoveltyAmongOthers(dullest))
                return;
            _keys.Remove(dullest);
        }

        _turn = _keys.Count;
        _keys.Add(new(frame.Observation) { State = frame.State });
    }

    /// <summary>Refits the next key frame, and then the shape.</summary>
    public void Step()
    {
        if (_keys.Count == 0)
            return;
        Refit(_keys[_turn++ % _keys.Count], tolerance: 1);
        _fitter.Calibration = _fitter.Calibration with { Shape = Solve(Prior) };
    }

    /// <summary>A round over all the key frames for each tolerance.</summary>
    public void Settle(ReadOnlySpan<double> tolerances)
    {
        foreach (var tolerance in _keys.Count == 0 ? [] : tolerances)
        {
            _keys.ForEach(key => Refit(key, tolerance));
            _fitter.Calibration = _fitter.Calibration with { Shape = Solve(Prior) };
        }
    }

    /// <summary>
    /// Radians to the nearest of some key frames. A turn of the palm counts for more than one of a joint.
    /// </summary>
    private static double Novelty(HandState state, IEnumerable<KeyFrame> keys) =>
        keys.Select(key =>
                double.Hypot(
                    TensorPrimitives.Distance<double>(key.State.Angles, state.Angles) / 2,
                    2 * key.State.Pose.Rotation.AngleTo(state.Pose.Rotation)
                )
            )
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    private double NoveltyAmongOthers(KeyFrame key) => Novelty(key.State, _keys.Where(other => other != key));

    private void Refit(KeyFrame key, double tolerance)
    {
        var problem = _problemOf(key.Observation);
        key.State = _fitter.Descend(problem, key.State, [tolerance]).State;
        _fitter.Linearize(_frame, problem, key.State, new(tolerance));
        _frame.Equations.Eliminate(Unknowns.PerFrame);
        key.Reduced.Clear();
        key.Reduced.AddReduced(_frame.Equations, ShapeColumns);
        key.Shape = _fitter.Calibration.Shape;
    }

    private double[] Solve(ShapePrior prior)
    {
        var shape = _fitter.Calibration.Shape;
        var weight = Math.Min(1, Tuning.KeyFramesWorth / _keys.Count);
        Span<double> moved = stackalloc double[BodyShape.Count];
        _total.Clear();
        foreach (var key in _keys.Where(key => key.Shape is not null))
        {
            // Each system was made at an earlier shape, so it is carried to the present one.
            TensorPrimitives.Subtract(shape, key.Shape, moved);
            key.Reduced.Recentre(moved);
            key.Shape = shape;
            _total.Add(key.Reduced, weight);
        }

        prior.AddTo(_total, 0, shape);
        if (!HasDepth)
            Prior.PinSize(_total, 0, shape);
        var step = _total.Solve();
        return step.All(double.IsFinite) ? [.. shape.Zip(step, (value, change) => value + change)] : shape;
    }

    private sealed class KeyFrame(HandObservation observation)
    {
        public HandObservation Observation => observation;

        public required HandState State { get; set; }

        /// <summary>The shape at which <see cref="Reduced"/> stands; null before it is made.</summary>
        public double[]? Shape { get; set; }

        public NormalEquations Reduced { get; } = new(BodyShape.Count);
    }
}
