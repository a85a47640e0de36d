using System.Numerics;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Anatomy.Clusters;

namespace HandLab.Tracking.Anatomy.Fitting;

/// <summary>
/// One frame's normal equations, reused from frame to frame. The unknowns are the segment's shift and turn, each joint's turns,
/// and optionally the model's values; the last column is the right-hand side. Only the upper triangle is kept.
/// </summary>
internal sealed class FrameEquations
{
    private const int PoseFreedoms = 6;

    private readonly ChainModel _model;
    private readonly bool _withModel;
    private readonly int _postureSize,
        _width;
    private readonly double[] _cells;

    public FrameEquations(ChainModel model, bool withModel)
    {
        (_model, _withModel) = (model, withModel);
        _postureSize = PoseFreedoms + model.Freedoms(0) + model.Freedoms(1);
        _width = _postureSize + (withModel ? model.Size : 0) + 1;
        _cells = new double[_width * _width];
    }

    /// <summary>The posture that fits the frame best, by Gauss-Newton from a nearby one.</summary>
    public ChainPose Refine(Vec3[] frame, ChainPose posture)
    {
        Span<double> step = stackalloc double[_postureSize];
        for (var round = 0; round < 6; round++)
        {
            // Damping by the misfit steadies a turn that the markers barely show, and fades as the fit closes.
            Build(frame, posture);
            Eliminate(damping: 1e-9 + _cells[^1] / 20);
            var largest = 0.0;
            for (var row = _postureSize - 1; row >= 0; row--)
            {
                var rest = _cells[(row + 1) * _width - 1];
                for (var column = row + 1; column < _postureSize; column++)
                    rest -= _cells[row * _width + column] * step[column];
                step[row] = rest / _cells[row * _width + row];
                largest = Math.Max(largest, Math.Abs(step[row]));
            }

            var moved =
                posture.WorldFromSegment
                * new Pose(Rotation.Exp(new(step[3], step[4], step[5])), new(step[0], step[1], step[2]));
            posture = (posture with { WorldFromSegment = moved }).Turned(JointStep(step, 0), JointStep(step, 1));
            if (largest < 2e-3)
                break;
        }

        return posture;
    }

    /// <summary>Adds what the frame says about the model once its own posture is eliminated (the Schur complement), as rows of Size + 1.</summary>
    public void AddReduced(Vec3[] frame, in ChainPose posture, double weight, Span<double> sum)
    {
        Build(frame, posture);
        Eliminate(damping: 1e-11);
        for (var row = 0; row < _model.Size; row++)
        {
            AddScaled(
                sum.Slice(row * (_model.Size + 1) + row, _model.Size + 1 - row),
                RowFrom(_postureSize + row, _postureSize + row),
                weight
            );
        }
    }

    private int FirstFreedom(int joint) => PoseFreedoms + joint * _model.Freedoms(0);

    private Rotation JointStep(ReadOnlySpan<double> step, int joint)
    {
        var turn = Vec3.Zero;
        for (var freedom = 0; freedom < _model.Freedoms(joint); freedom++)
            turn += _model.TurningAxis(joint, freedom) * step[FirstFreedom(joint) + freedom];
        return Rotation.Exp(turn);
    }

    private void Build(Vec3[] frame, in ChainPose posture)
    {
        Array.Clear(_cells);
        var segmentFromWorld = posture.WorldFromSegment.Inverse;
        Span<(int Column, Vec3 Slope)> slopes = stackalloc (int, Vec3)[19];
        for (var marker = 0; marker < frame.Length; marker++)
        {
            if (!frame[marker].IsFinite)
                continue;
            var place = _model.Place(marker, posture);
            var count = Slopes(marker, place, posture, slopes);
            slopes[count++] = (_width - 1, segmentFromWorld * frame[marker] - place);
            for (var first = 0; first < count; first++)
            {
                for (var second = first; second < count; second++)
                {
                    _cells[slopes[first].Column * _width + slopes[second].Column] += slopes[first]
                        .Slope.Dot(slopes[second].Slope);
                }
            }
        }
    }

    /// <summary>How the marker moves in the segment's axes with each unknown that it depends on, in order of column.</summary>
    private int Slopes(int marker, Vec3 place, in ChainPose posture, Span<(int Column, Vec3 Slope)> slopes)
    {
        var count = 0;
        Add(slopes, 0, Mat3.Identity);
        Add(slopes, 3, -Mat3.Cross(place));
        if (_model.Bodies[marker] == Body.Segment)
        {
            if (_withModel)
                Add(slopes, _postureSize + 3 * marker, Mat3.Identity);
            return count;
        }

        var joint = (int)_model.Bodies[marker];
        var arm = place - _model.Centre(joint);
        for (var freedom = 0; freedom < _model.Freedoms(joint); freedom++)
            slopes[count++] = (FirstFreedom(joint) + freedom, _model.TurningAxis(joint, freedom).Cross(arm));
        if (!_withModel)
            return count;
        Add(slopes, _postureSize + 3 * marker, Mat3.Of(posture[joint]));
        Add(slopes, _postureSize + 3 * _model.CentreIndex(joint), Mat3.Identity);

        // Moving the axis by δ tilts the neighbour with it, by axis × δ.
        if (_model.Kinds[joint] == JointKind.Hinge)
            Add(slopes, _postureSize + 3 * _model.AxisIndex(joint), -Mat3.Cross(arm) * Mat3.Cross(_model.Axis(joint)));
        return count;

        void Add(Span<(int, Vec3)> list, int column, in Mat3 block)
        {
            var columns = block.Transposed;
            for (var axis = 0; axis < 3; axis++)
                list[count++] = (column + axis, columns[axis]);
        }
    }

    private void Eliminate(double damping)
    {
        for (var pivot = 0; pivot < _postureSize; pivot++)
        {
            var diagonal = _cells[pivot * _width + pivot] += damping;
            for (var row = pivot + 1; row < _width - 1; row++)
            {
                if (_cells[pivot * _width + row] is var entry and not 0)
                    AddScaled(RowFrom(row, row), RowFrom(pivot, row), -entry / diagonal);
            }
        }
    }

    private Span<double> RowFrom(int row, int column) => _cells.AsSpan(row * _width + column, _width - column);

    private static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double scale)
    {
        var index = 0;
        for (; index + Vector<double>.Count <= target.Length; index += Vector<double>.Count)
            (new Vector<double>(target[index..]) + new Vector<double>(source[index..]) * scale).CopyTo(target[index..]);
        for (; index < target.Length; index++)
            target[index] += source[index] * scale;
    }
}
