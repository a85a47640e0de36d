using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fusion;

/// <summary>A Kalman filter for one segment's orientation and its gyroscope's bias: the gyroscope predicts and the camera corrects. Time may run either way.</summary>
internal sealed class SegmentFilter(GyroHistory gyro)
{
    private const int Turn = 0,
        Bias = 3;
    private const double GyroNoise = 5e-4,
        GyroScaleNoise = 0.015,
        StartBiasSd = 0.015,
        BiasWander = 2e-4;

    // A camera's errors last for several frames, and part of them does not average out at all.
    private const double FramesAlike = 3,
        LastingShare = 0.3;
    private const double WorstMisfit = 25;
    private const int MostRejectedInARow = 8;

    private readonly SparseKalmanAlgebra _algebra = new(6);
    private Rotation? _orientation;
    private Vec3 _bias;
    private double _gyroTime,
        _lastingVariance;
    private int _rejected;

    /// <summary>The segment's orientation in the camera's frame of reference; null when neither source knows it.</summary>
    public RotationBelief? Add(double gyroTime, RotationBelief segmentFromSensor, RotationBelief? view)
    {
        Predict(gyroTime, segmentFromSensor);
        if (view is { } seen)
            Correct(seen);
        return _orientation is { } orientation
            ? new(
                orientation,
                Mat3.Of(orientation.Inverse).Carry(_algebra[Turn, Turn]) + Mat3.Identity * _lastingVariance
            )
            : null;
    }

    private void Predict(double gyroTime, RotationBelief segmentFromSensor)
    {
        var (dt, measured) = (gyroTime - _gyroTime, gyro.Between(_gyroTime, gyroTime));
        _gyroTime = gyroTime;
        if (_orientation is not { } orientation || measured is not var (turn, _, doubt))
        {
            _orientation = null;
            return;
        }

        var step = new RotationBelief(turn * Rotation.Exp(_bias * -dt), default).In(segmentFromSensor);
        _orientation = orientation * step.Mean;
        _algebra.Propagate([new(Turn, Bias, Mat3.Of(orientation * segmentFromSensor.Mean) * -dt)]);

        // Errors of scale and mounting keep their sign through a movement, which lasts about half a second.
        var stepsInAMovement = Math.Max(1, 0.5 / Math.Max(Math.Abs(dt), 1e-3));
        _algebra[Turn, Turn] +=
            (Mat3.Of(_orientation.Value).Carry(step.Covariance) + Mat3.Isotropic(GyroScaleNoise * turn.Angle))
                * stepsInAMovement
            + Mat3.Isotropic(GyroNoise) * Math.Abs(dt)
            + Mat3.Isotropic(doubt);
        _algebra[Bias, Bias] += Mat3.Isotropic(BiasWander) * Math.Abs(dt);
    }

    private void Correct(RotationBelief view)
    {
        var covariance = Mat3.Of(view.Mean).Carry(view.Covariance) * FramesAlike;
        var residual = (view.Mean * (_orientation ?? view.Mean).Inverse).Log();
        _rejected =
            (covariance + _algebra[Turn, Turn]).Inverse.VarianceAlong(residual) > WorstMisfit ? _rejected + 1 : 0;
        _lastingVariance =
            LastingShare
            * Math.Min(
                view.Covariance.Trace / 3,
                _orientation is null ? double.MaxValue : 1.1 * _lastingVariance / LastingShare
            );
        if (_orientation is not { } orientation || _rejected > MostRejectedInARow)
        {
            (_orientation, _rejected) = (view.Mean, 0);
            _algebra.Reset(Turn, covariance * (1 / FramesAlike));
            _algebra.Reset(Bias, Mat3.Isotropic(StartBiasSd));
        }
        else if (_rejected == 0)
        {
            var whitening = covariance.Whitening();
            _algebra.Update([new(Turn, whitening)], whitening * residual, 1);
            (_orientation, _bias) = (
                Rotation.Exp(_algebra.TakeCorrection(Turn)) * orientation,
                _bias + _algebra.TakeCorrection(Bias)
            );
        }
    }
}
