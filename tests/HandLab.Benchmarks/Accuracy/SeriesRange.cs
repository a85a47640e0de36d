using HandLab.Kinematics.Measures;
using HandLab.Tracking;

namespace HandLab.Benchmarks.Accuracy;

internal static class SeriesRange
{
    /// <summary>A tracker's held range, before any protocol has a say.</summary>
    public static HeldRange Range(this AngleSeries series)
    {
        var range = AngleRange.Start();
        foreach (var (time, angle) in series.Values)
            range.Add(time, angle);
        return range;
    }
}
