using HandLab.Kinematics;
using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Measures;
using HandLab.Kinematics.Wrist;
using HandLab.Tracking.Inertial;

namespace HandLab.Tracking.Fusion;

/// <summary>
/// The forearm's turn from its start, in the camera's frame. It comes from the hand and the wrist while both are known, from
/// the forearm's own gyroscope when the hand's sensor fails, and is held when that fails too.
/// </summary>
internal sealed class ForearmFollower(GyroHistory gyro, WristZero zero)
{
    // Radians: the drift of a gyroscope on its own, in a second and for each radian turned.
    private const double DriftPerSecond = 0.001,
        DriftPerRadian = 0.01;

    // An unwatched forearm is taken to move about as far as it has before, within these radians.
    private const double LeastUnwatchedSd = 0.05,
        MostUnwatchedSd = 0.18;

    private RotationBelief _lastKnown;
    private RotationBelief? _forearmFromSensor;
    private Rotation _turnSince;
    private double _gyroTime = double.NaN,
        _drift,
        _furthest;

    /// <summary>False while nothing reports the forearm's movement.</summary>
    public bool IsWatched { get; private set; }

    public bool MayHaveMoved => !IsWatched && _furthest > 2 * LeastUnwatchedSd;

    public RotationBelief StartFromForearm
    {
        get
        {
            var followed = _forearmFromSensor is { } axes
                ? _lastKnown * new RotationBelief(_turnSince, default).In(axes)
                : _lastKnown;
            return followed with
            {
                Covariance =
                    followed.Covariance
                    + Mat3.Isotropic(
                        IsWatched ? _drift : Math.Max(_drift, Math.Clamp(_furthest, LeastUnwatchedSd, MostUnwatchedSd))
                    ),
            };
        }
    }

    /// <summary>The forearm's twist about its own length.</summary>
    public Estimate Pronation(double sd) =>
        new(-zero.Side.RadialSign() * StartFromForearm.Mean.TwistAbout(zero.ForearmAxis), sd);

    public void Set(double gyroTime, RotationBelief startFromForearm, RotationBelief forearmFromSensor)
    {
        (_gyroTime, _lastKnown, _forearmFromSensor, _turnSince, _drift, IsWatched) = (
            gyroTime,
            startFromForearm,
            forearmFromSensor,
            default,
            0,
            true
        );

        // A turn about the forearm's own length is pronation, which the camera sees without it.
        _furthest = Math.Max(
            _furthest,
            Rotation.Between(zero.ForearmAxis, startFromForearm.Mean * zero.ForearmAxis).Angle
        );
    }

    public void Coast(double gyroTime, SensorGeometry geometry)
    {
        const double stillRate = 0.06;
        var (dt, measured) = (
            gyroTime - _gyroTime,
            gyro.Between(double.IsNaN(_gyroTime) ? gyroTime : _gyroTime, gyroTime)
        );

        // What the forearm did while it was unwatched stays unknown when its gyroscope comes back.
        (_gyroTime, IsWatched) = (gyroTime, measured is not null && (IsWatched || _forearmFromSensor is null));
        if (!IsWatched || measured is not var (raw, _, doubt) || !(dt > 0))
            return;
        var turn = raw * Rotation.Exp(geometry.FirstGyroBias * -dt);
        if (_forearmFromSensor is not null)
        {
            (_turnSince, _drift) = (
                _turnSince * turn,
                _drift + DriftPerSecond * dt + DriftPerRadian * turn.Angle + doubt
            );
        }
        else if (turn.Angle > stillRate * dt)
        {
            _drift += turn.Angle;
        }
    }
}
