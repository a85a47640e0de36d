using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Anatomy.Clusters;

namespace HandLab.Tracking.Anatomy.Fitting;

/// <summary>
/// One frame's normal equations, reused from frame to frame. The unknowns are the segment's shift and turn, each
/// joint's turns, and optionally the model's values.
/// </summary>
internal sealed class FrameEquations
{
    private const int PoseFreedoms = 6;

    private readonly ChainModel _model;
    private readonly bool _withModel;
    private readonly int _postureSize;
    private readonly int[] _modelColumns;
    private readonly NormalEquations _equations;

    // For a marker's x, y and z.
    private readonly JacobianRow[] _rows;

    public FrameEquations(ChainModel model, bool withModel)
    {
        _model = model;
        _withModel = withModel;
        _postureSize = PoseFreedoms + model.Freedoms(0) + model.Freedoms(1);
        _modelColumns = [.. Enumerable.Range(0, withModel ? model.Size : 0)];
        _equations = new(_postureSize + _modelColumns.Length);
        _rows = [new(_equations.Size), new(_equations.Size), new(_equations.Size)];
    }

    /// <summary>The posture that fits the frame best, by Gauss-Newton from a nearby one.</summary>
    public ChainPose Refine(Vec3[] frame, ChainPose posture)
    {
        for (var round = 0; round < 6; round++)
        {
            // Damping by the misfit steadies a turn that the markers barely show, and fades as the fit closes.
            var squaredMisfit = Linearize(frame, posture);
            Damp(1e-9 + squaredMisfit / 20);
            var step = _equations.Solve();
            var moved =
                posture.WorldFromSegment
                * new Pose(Rotation.Exp(new(step[3], step[4], step[5])), new(step[0], step[1], step[2]));
            posture = (posture with { WorldFromSegment = moved }).Turned(JointStep(step, 0), JointStep(step, 1));
            if (step.Max(Math.Abs) < 2e-3)
                break;
        }

        return posture;
    }

    /// <summary>Adds what the frame says about the model once its own posture is eliminated.</summary>
    public void AddReduced(Vec3[] frame, in ChainPose posture, double weight, NormalEquations sum)
    {
        Linearize(frame, posture);
        Damp(1e-11);
        _equations.Eliminate(_postureSize);
        sum.AddReduced(_equations, _modelColumns, weight);
    }

    private int FirstFreedom(int joint) => PoseFreedoms + joint * _model.Freedoms(0);

    private Rotation JointStep(ReadOnlySpan<double> step, int joint)
    {
        var turn = Vec3.Zero;
        for (var freedom = 0; freedom < _model.Freedoms(joint); freedom++)
            turn += _model.TurningAxis(joint, freedom) * step[FirstFreedom(joint) + freedom];
        return Rotation.Exp(turn);
    }

    /// <returns>The sum of the markers' squared misfits.</returns>
    private double Linearize(Vec3[] frame, in ChainPose posture)
    {
        _equations.Clear();
        var segmentFromWorld = posture.WorldFromSegment.Inverse;
        var squaredMisfit = 0.0;
        for (var marker = 0; marker < frame.Length; marker++)
        {
            if (!frame[marker].IsFinite)
                continue;
            var place = _model.Place(marker, posture);
            var residual = place - segmentFromWorld * frame[marker];
            AddDerivatives(marker, place, posture);
            for (var axis = 0; axis < 3; axis++)
            {
                _equations.Add(_rows[axis], residual[axis], weight: 1);
                _rows[axis].Clear();
            }

            squaredMisfit += residual.LengthSquared;
        }

        return squaredMisfit;
    }

    /// <summary>How the marker moves in the segment's axes with each unknown that it depends on.</summary>
    private void AddDerivatives(int marker, Vec3 place, in ChainPose posture)
    {
        AddBlock(0, Mat3.Identity);
        AddBlock(3, -Mat3.Cross(place));
        if (_model.Bodies[marker] == Body.Segment)
        {
            AddBlock(_postureSize + 3 * marker, Mat3.Identity);
            return;
        }

        var joint = (int)_model.Bodies[marker];
        var arm = place - _model.Centre(joint);
        for (var freedom = 0; freedom < _model.Freedoms(joint); freedom++)
            AddColumn(FirstFreedom(joint) + freedom, _model.TurningAxis(joint, freedom).Cross(arm));
        if (!_withModel)
            return;
        AddBlock(_postureSize + 3 * marker, Mat3.Of(posture[joint]));
        AddBlock(_postureSize + 3 * _model.CentreIndex(joint), Mat3.Identity);

        // Moving the axis by δ tilts the neighbour with it, by axis × δ.
        if (_model.Kinds[joint] == JointKind.Hinge)
            AddBlock(_postureSize + 3 * _model.AxisIndex(joint), -Mat3.Cross(arm) * Mat3.Cross(_model.Axis(joint)));
    }

    private void AddBlock(int firstColumn, in Mat3 block)
    {
        var columns = block.Transposed;
        for (var column = 0; column < 3; column++)
            AddColumn(firstColumn + column, columns[column]);
    }

    private void AddColumn(int column, Vec3 derivatives)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            if (derivatives[axis] != 0)
                _rows[axis].Add(column, derivatives[axis]);
        }
    }

    private void Damp(double damping)
    {
        for (var unknown = 0; unknown < _postureSize; unknown++)
            _equations[unknown, unknown] += damping;
    }
}
