using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial.Input;

namespace HandLab.Tracking.Inertial.Paper;

/// <summary>
/// The paper's filter takes a large error for noise and keeps it. So it starts from gravity, and rivals started at other
/// headings run beside it. One that explains the sensors clearly better, for long enough, takes over.
/// </summary>
internal sealed class RecoveringEkf(PaperUpdates updates) : IJointFilter
{
    private const int Rivals = 3;
    private const double MemorySeconds = 30,
        ReviewSeconds = 0.5;

    // Seconds × log ratio: half the leader's mismatch for three seconds is enough.
    private const double WinningAdvantage = 2;
    private const double SameAngle = 0.35;

    private readonly CommonMotionEkf[] _filters =
    [
        .. Enumerable.Range(0, 1 + Rivals).Select(_ => new CommonMotionEkf(updates)),
    ];
    private readonly double[] _mismatch = new double[1 + Rivals];
    private double _time = double.NaN,
        _reviewedAt = double.NegativeInfinity;
    private Rotation? _start;

    /// <summary>The paper estimates neither biases nor lever arms.</summary>
    public SensorGeometry Geometry => default;

    private CommonMotionEkf Leader => _filters[0];

    public JointEstimate Add(in ScreenedSample first, in ScreenedSample second)
    {
        Add(first.Sample, second.Sample, hasAcceleration: !first.IsGyroOnly && !second.IsGyroOnly);
        var belief = new RotationBelief(Leader.FirstFromSecond, Mat3.Isotropic(Leader.Sd / Math.Sqrt(3)));
        var up = first.Sample.Acceleration.Length > 0 ? first.Sample.Acceleration.Normalized() : Vec3.UnitZ;
        return new(belief, belief with { Mean = (_start ??= belief.Mean).Inverse * belief.Mean }, up);
    }

    private void Add(ImuSample first, ImuSample second, bool hasAcceleration)
    {
        var feelGravity = first.Acceleration.Length > 1 && second.Acceleration.Length > 1;
        var dt = double.IsNaN(_time) ? 0 : Math.Min(first.Time - _time, ReviewSeconds);
        if (double.IsNaN(_time))
        {
            Array.ForEach(_filters, filter =>
                filter.Restart(
                    feelGravity ? Rotation.Between(second.Acceleration, first.Acceleration) : Rotation.Identity
                )
            );
        }

        _time = first.Time;
        for (var index = 0; index < _filters.Length; index++)
        {
            _filters[index].Add(first, second, hasAcceleration);
            _mismatch[index] += (_filters[index].LogMismatch - _mismatch[index] / MemorySeconds) * dt;
        }

        if (feelGravity && _time - _reviewedAt >= ReviewSeconds)
            Review(first.Acceleration.Normalized());
    }

    private void Review(Vec3 up)
    {
        _reviewedAt = _time;
        var best = Array.IndexOf(_mismatch, _mismatch.Min());
        if (_mismatch[best] < _mismatch[0] - WinningAdvantage)
        {
            (_filters[0], _filters[best], _mismatch[0], _mismatch[best]) = (
                _filters[best],
                _filters[0],
                _mismatch[best],
                _mismatch[0]
            );
        }

        // A rival that has come round to the leader's view is of no more use there.
        for (var rival = 1; rival <= Rivals; rival++)
        {
            if (_filters[rival].FirstFromSecond.AngleTo(Leader.FirstFromSecond) >= SameAngle)
                continue;
            _filters[rival]
                .Restart(Rotation.Exp(up * (2 * Math.PI * rival / _filters.Length)) * Leader.FirstFromSecond);
            _mismatch[rival] = _mismatch[0];
        }
    }
}
