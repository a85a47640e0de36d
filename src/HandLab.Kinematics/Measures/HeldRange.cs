namespace HandLab.Kinematics.Measures;

/// <summary>One end of a range.</summary>
/// <param name="MayBeFurther">Tracking was lost near this end, so the joint may have gone further unseen.</param>
internal readonly record struct RangeEnd(Estimate Estimate, double Time, bool MayBeFurther);

/// <summary>
/// The range of a signal, from the medians of a short sliding window. Noise and single bad frames would inflate a
/// plain minimum and maximum. Memory does not grow with time.
/// </summary>
/// <param name="nearEnd">How close to an end a loss of tracking must be to cast doubt on it, in the signal's unit.</param>
internal sealed class HeldRange(double nearEnd)
{
    public const double WindowSeconds = 0.2;
    private const int FewestValues = 3;

    // A longer gap could hide a whole excursion.
    private const double LongestHarmlessGapSeconds = 0.25;

    private readonly List<(double Time, Estimate Estimate)> _window = [];
    private readonly List<(double Time, Estimate Estimate)> _sorted = [];
    private (double Time, Estimate Estimate)? _lowest,
        _highest,
        _last;
    private double _lowestAtGap = double.PositiveInfinity,
        _highestAtGap = double.NegativeInfinity;

    public RangeEnd? Minimum => _lowest is var (time, end) ? new(end, time, IsNear(_lowestAtGap, end, -1)) : null;

    public RangeEnd? Maximum => _highest is var (time, end) ? new(end, time, IsNear(_highestAtGap, end, 1)) : null;

    /// <summary>Adds the next value, or null for a moment at which the signal was not observed.</summary>
    public void Add(double time, Estimate? value)
    {
        if (_last is var (lastTime, last) && time - lastTime > LongestHarmlessGapSeconds)
        {
            MarkGapEdge(last);
            MarkGapEdge(value ?? last);
            _window.Clear();
        }

        if (value is not { } estimate)
            return;
        _last = (time, estimate);
        _window.Add((time, estimate));
        while (_window.Count > FewestValues && time - _window[1].Time >= WindowSeconds - 1e-3)
            _window.RemoveAt(0);
        if (_window.Count >= FewestValues && time - _window[0].Time >= WindowSeconds - 1e-3)
            TakeMedian();
    }

    /// <summary>A gap at zero is a hand at rest, not one on its way to an end.</summary>
    private bool IsNear(double atGap, Estimate end, int outwards) =>
        outwards * (atGap - end.Value) > -nearEnd && Math.Abs(atGap) > nearEnd;

    private void TakeMedian()
    {
        _sorted.Clear();
        _sorted.AddRange(_window);
        _sorted.Sort((a, b) => a.Estimate.Value.CompareTo(b.Estimate.Value));

        // Of an even count's two middle values, each end takes the more modest.
        var (low, high) = (_sorted[_sorted.Count / 2], _sorted[(_sorted.Count - 1) / 2]);
        if (_lowest is not { } lowest || low.Estimate.Value < lowest.Estimate.Value)
            _lowest = low;
        if (_highest is not { } highest || high.Estimate.Value > highest.Estimate.Value)
            _highest = high;
    }

    private void MarkGapEdge(Estimate edge)
    {
        _lowestAtGap = Math.Min(_lowestAtGap, edge.Value);
        _highestAtGap = Math.Max(_highestAtGap, edge.Value);
    }
}
