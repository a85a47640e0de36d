using HandLab.Recordings.Streams;

namespace HandLab.Agent.Devices.Serial;

/// <summary>Follows one sensor's samples in time.</summary>
/// <param name="period">Seconds between them, as first heard.</param>
internal sealed class SensorPace(ImuPlace place, double period)
{
    private const double PauseSeconds = 0.3;

    private (double Time, ushort? Count)? _previous;
    private double? _smoothed;
    private double _period = period;

    public ImuPlace Place => place;

    /// <summary>By the sensor's counter, unless it has started again; otherwise by the time that passed.</summary>
    public int LostBefore(double time, ushort? count)
    {
        var steps = (time - _previous?.Time) / _period ?? 1;
        var counted = (ushort?)(count - _previous?.Count - 1);
        _previous = (time, count);
        return counted <= 2 * steps + 10 ? counted.Value
            : steps < 1.75 ? 0
            : (int)Math.Min(1e6, Math.Round(steps) - 1);
    }

    /// <summary>An even time for a sample without a stamp, since USB delivers them in bursts: a critically damped loop over about fifty samples.</summary>
    public double Smooth(double arrival)
    {
        const double gain = 0.02;
        var error = arrival - (_smoothed + _period);
        if (error is not < PauseSeconds)
            return (_smoothed = arrival).Value;
        _smoothed += Math.Max(_period / 2, _period + gain * error.Value);
        _period = Math.Max(1e-4, _period + gain * gain / 4 * error.Value);
        return _smoothed!.Value;
    }
}
