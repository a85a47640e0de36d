namespace HandLab.Tracking.Fusion;

/// <summary>Values in order of time, for looking up what held at a moment.</summary>
/// <param name="keptSeconds">How far back to remember; infinite for a whole recording.</param>
internal sealed class TimeSeries<T>(double keptSeconds)
{
    // One stream may arrive a little after another, and a short extrapolation is better than a gap.
    private const double LongestExtrapolationSeconds = 0.06,
        LongestGapSeconds = 0.3;

    private readonly List<double> _times = [];
    private readonly List<T> _values = [];

    public int Count => _times.Count;
    public (double Time, T Value) this[Index index] => (_times[index], _values[index]);

    public void Add(double time, T value)
    {
        _times.Add(time);
        _values.Add(value);
        if (time - _times[0] <= 2 * keptSeconds)
            return;
        var stale = _times.FindIndex(kept => kept >= time - keptSeconds);
        _times.RemoveRange(0, stale);
        _values.RemoveRange(0, stale);
    }

    /// <summary>The neighbours of a moment, and its share of the way from one to the other. Null in a gap or outside the series.</summary>
    public (T Before, T After, double Share)? Around(double time)
    {
        if (
            Count < 2
            || time < _times[0] - LongestExtrapolationSeconds
            || time > _times[^1] + LongestExtrapolationSeconds
        )
        {
            return null;
        }

        var found = _times.BinarySearch(time);
        var after = Math.Clamp(found < 0 ? ~found : found, 1, Count - 1);
        var span = _times[after] - _times[after - 1];
        return span > LongestGapSeconds
            ? null
            : (_values[after - 1], _values[after], (time - _times[after - 1]) / span);
    }
}
