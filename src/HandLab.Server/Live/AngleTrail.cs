using HandLab.Kinematics.Measures;
using HandLab.Tracking;

namespace HandLab.Server.Live;

/// <summary>One angle's samples between two updates, and its range so far.</summary>
internal sealed class AngleTrail(AngleKind kind)
{
    private readonly HeldRange _range = AngleRange.Start();
    private List<double> _times = [];
    private List<double?> _values = [];
    private Estimate? _latest;
    private double? _start;
    private double _lastTime = double.NegativeInfinity,
        _drainedAt;

    public void Add(double time, Estimate? angle)
    {
        // A frame may come late, after the IMUs have already filled its moment.
        if (time <= _lastTime)
            return;
        _range.Add(_lastTime = time, _latest = angle);
        _times.Add(time - (_start ??= time));
        _values.Add(Degrees(angle?.Value));
    }

    /// <param name="isWithheld">Gives no numbers, because their source cannot be trusted.</param>
    public LiveAngle Drain(double elapsed, bool isWithheld)
    {
        // Silence must not leave the last value standing.
        const double staleSeconds = 0.6;
        _drainedAt = _times.Count > 0 ? elapsed : _drainedAt;
        if (isWithheld || elapsed - _drainedAt > staleSeconds)
            (_times, _values, _latest) = ([elapsed], [null], null);
        var (minimum, maximum) = isWithheld ? default : (_range.Minimum, _range.Maximum);
        var angle = new LiveAngle(
            kind.Key,
            kind.Joint,
            kind.Positive,
            kind.Negative,
            _times,
            _values,
            Degrees(_latest?.Bound95),
            Degrees(minimum?.Estimate.Value),
            Degrees(maximum?.Estimate.Value)
        );
        (_times, _values) = ([], []);
        return angle;
    }

    private static double? Degrees(double? radians) =>
        radians is { } value ? Math.Round(double.RadiansToDegrees(value), 2) : null;
}
