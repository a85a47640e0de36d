using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial;

/// <summary>The relative orientation at the start. Heading shows only once the hand moves, so early estimates are carried back by the gyroscopes.</summary>
internal sealed class JointZero
{
    // Beyond this, gyroscope drift costs more than a better heading gains.
    private const double SettlingSeconds = 8;

    private Rotation _startFromFirst, _startFromSecond, _zero;
    private double _start = double.NaN, _time;

    public Rotation Add(ImuSample first, ImuSample second, Rotation firstFromSecond)
    {
        if (double.IsNaN(_start))
            _start = _time = first.Time;
        if (first.Time - _start > SettlingSeconds)
            return _zero;
        _startFromFirst *= Rotation.Exp(first.AngularVelocity * (first.Time - _time));
        _startFromSecond *= Rotation.Exp(second.AngularVelocity * (first.Time - _time));
        _time = first.Time;
        return _zero = _startFromFirst * firstFromSecond * _startFromSecond.Inverse;
    }
}
