using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Fingers.Residuals;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>
/// Fits the held postures, the hand's shape, each camera's lens and each view's pose together. A view's own posture is
/// eliminated by a Schur complement before its system joins the others.
/// </summary>
internal sealed class BundleAdjustment
{
    // A view's system has the unknowns of any picture, and then the held angles.
    private const int HeldAngles = Unknowns.Count;
    private const int ViewSize = HeldAngles + Articulation.Count;

    private readonly FingerTuning _tuning;
    private readonly ShapePrior _prior;
    private readonly PictureTerms _terms;
    private readonly Dictionary<Hold, int> _holdColumns = [];
    private readonly Linearization<PosedHand>[] _viewSystems;
    private readonly CameraView[] _cameras;
    private readonly double[] _logZooms;
    private readonly int _shapeColumn;
    private readonly int _lensColumn;
    private readonly bool _calibrates;
    private readonly NormalEquations _equations;
    private double[] _shape;

    public BundleAdjustment(FingerTuning tuning, IReadOnlyList<Hold> holds, ShapePrior prior, Calibration start)
    {
        _tuning = tuning;
        _prior = prior;
        _terms = new(tuning);
        _shape = start.Shape;
        Views = [.. holds.SelectMany(hold => hold.Views).Distinct()];
        _viewSystems = [.. Views.Select(_ => new Linearization<PosedHand>(new(), ViewSize))];
        _cameras = [.. Views.Select(view => view.Observation.View).Distinct()];
        _logZooms = [.. _cameras.Select(_ => start.LogZoom)];

        // Depth has measured the shape already, and holds from one side say less of it than all the frames did.
        var hasDepth = Views.Any(view => view.Observation.Cloud is not null);
        _calibrates = !hasDepth && holds.Any(hold => hold.HasTurned(tuning));

        // The poses come first, because eliminating them fills in the least.
        var column = Twist.Size * Views.Count;
        foreach (var hold in holds)
        {
            _holdColumns[hold] = column;
            column += Articulation.PerDigit * hold.Digits.Length;
        }

        _shapeColumn = column;
        _lensColumn = _shapeColumn + BodyShape.Count;
        _equations = new(_lensColumn + _cameras.Length);
    }

    public IReadOnlyList<HoldView> Views { get; }

    public Calibration CalibrationOf(CameraView camera) => new(_shape, _logZooms[Array.IndexOf(_cameras, camera)]);

    /// <param name="tolerances">One for each Gauss-Newton step; see <see cref="TermWeights.Tolerance"/>.</param>
    public void Descend(ReadOnlySpan<double> tolerances)
    {
        foreach (var tolerance in tolerances)
        {
            Linearize(tolerance);
            var step = _equations.Solve();
            if (step.All(double.IsFinite))
                Apply(Array.ConvertAll(step, change => change * _tuning.HoldStepGain));
        }
    }

    /// <summary>
    /// The standard deviation of any held angle, by the linearised fit. It is valid until the next step.
    /// </summary>
    public Func<Hold, int, double> Covariance()
    {
        Linearize(tolerance: 1);
        _equations.Eliminate(_equations.Size);
        return (hold, angle) => Math.Sqrt(_equations.Variance(ColumnOf(hold, angle)));
    }

    private int ColumnOf(Hold? hold, int angle) =>
        hold is not null && _holdColumns.TryGetValue(hold, out var first)
            ? first + angle - Articulation.Flexion(hold.Digits[0], 0)
            : -1;

    /// <summary>Where the unknowns that remain of a view's system stand in the whole one.</summary>
    private int[] ColumnsOf(int index)
    {
        var view = Views[index];
        return
        [
            .. Enumerable.Range(Twist.Size * index, Twist.Size),
            .. Enumerable.Range(_shapeColumn, BodyShape.Count),
            _lensColumn + Array.IndexOf(_cameras, view.Observation.View),
            .. Enumerable
                .Range(0, Articulation.Count)
                .Select(angle => ColumnOf(view.Holds[angle / Articulation.PerDigit], angle)),
        ];
    }

    private void Linearize(double tolerance)
    {
        _equations.Clear();
        foreach (var (index, view) in Views.Index())
        {
            var system = _viewSystems[index];
            system.Clear();
            system.Model.Place(view.State, CalibrationOf(view.Observation.View));
            _terms.Add(system, view.Observation, view.Weights(_tuning, tolerance));
            AddDrift(system, view);
            FrameFitter.Damp(system.Equations, _tuning);
            system.Equations.Eliminate(Articulation.Count);
            _equations.AddReduced(system.Equations, ColumnsOf(index));
        }

        AddCalibrationPriors();
    }

    private void AddCalibrationPriors()
    {
        const double fixedSd = 1e-7;
        if (!_calibrates)
        {
            for (var column = _shapeColumn; column < _equations.Size; column++)
                _equations.AddPrior(column, 0, fixedSd);
            return;
        }

        // The errors of the model repeat from view to view, so the priors count for more the more views there are.
        var weight = Math.Max(1, Views.Sum(view => view.Weight) / _tuning.HoldViewsWorth);
        _prior.AddTo(_equations, _shapeColumn, _shape, weight);
        _prior.PinSize(_equations, _shapeColumn, _shape);
        foreach (var (index, camera) in _cameras.Index())
        {
            _equations.AddPrior(
                _lensColumn + index,
                _logZooms[index],
                camera.IsCalibrated ? fixedSd : _tuning.LensSd / Math.Sqrt(weight)
            );
        }
    }

    private void AddDrift(Linearization<PosedHand> system, HoldView view)
    {
        for (var angle = 0; angle < Articulation.Count; angle++)
        {
            if (view.Holds[angle / Articulation.PerDigit] is { } hold && _holdColumns.ContainsKey(hold))
            {
                system.Add(
                    new DriftResidual(angle, hold.Angles[angle]),
                    _tuning.HoldDriftSd,
                    Loss.Squared(view.Weight)
                );
            }
        }
    }

    private void Apply(double[] step)
    {
        var viewStep = new double[ViewSize];
        foreach (var (index, view) in Views.Index())
        {
            foreach (var (offset, column) in ColumnsOf(index).Index())
                viewStep[Articulation.Count + offset] = column < 0 ? 0 : step[column];
            _viewSystems[index].Equations.BackSubstitute(Articulation.Count, viewStep);
            view.State = view.State.Plus(viewStep);
        }

        foreach (var hold in _holdColumns.Keys)
        {
            var angleStep = new double[Articulation.Count];
            foreach (var angle in hold.Digits.SelectMany(Articulation.Of))
                angleStep[angle] = step[ColumnOf(hold, angle)];
            hold.Angles = HandState.Stepped(hold.Angles, angleStep);
        }

        _shape = [.. _shape.Select((value, index) => value + step[_shapeColumn + index])];
        for (var camera = 0; camera < _logZooms.Length; camera++)
            _logZooms[camera] += step[_lensColumn + camera];
    }

    /// <summary>A view's own angle less the held one.</summary>
    private readonly record struct DriftResidual(int Angle, double Held) : IResidual<PosedHand>
    {
        public double Evaluate(PosedHand hand, JacobianRow? jacobian)
        {
            jacobian?.Add(Angle, 1);
            jacobian?.Add(HeldAngles + Angle, -1);
            return hand.State.Angles[Angle] - Held;
        }
    }
}
