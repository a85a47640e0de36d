using HandLab.Kinematics.Measures;
using HandLab.Server.Assessments;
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

    public void Add(double time, Estimate? angle)
    {
        _range.Add(time, _latest = angle);
        _times.Add(time - (_start ??= time));
        _values.Add(Degrees(angle?.Value));
    }

    public LiveAngle Drain()
    {
        var angle = new LiveAngle(
            kind.Key, kind.Joint, kind.Positive, kind.Negative, _times, _values,
            Degrees(_latest?.Sd * Measurement.SdsIn95Percent), Degrees(_range.Minimum?.Estimate.Value), Degrees(_range.Maximum?.Estimate.Value));
        (_times, _values) = ([], []);
        return angle;
    }

    private static double? Degrees(double? radians) => radians is { } value ? Math.Round(double.RadiansToDegrees(value), 2) : null;
}
