namespace HandLab.Agent.Devices;

/// <summary>
/// Puts a device's own times on the station's clock. The steps between readings stay the device's; arrival times, which
/// come in bursts, only set the offset. That follows the quickest arrival, so slowly that no step changes by more than 1%.
/// </summary>
internal sealed class ClockBridge
{
    // A ceramic resonator, as on many small boards, is up to 0.5% off.
    private const double FastestSlew = 0.008;
    private const double WindowSeconds = 2, LeapSeconds = 0.5, FarOffSeconds = 0.15;
    private const int LeapsToBelieve = 3;

    private (double Device, double Arrival)? _last;
    private (double Earlier, double Current, double Since) _quickest;
    private double _offset;
    private int _leaps;

    /// <summary>Null for a time that cannot be right. Several in a row mean that the device's clock has started again.</summary>
    public double? ToStation(double device, double arrival)
    {
        var delay = arrival - device;
        if (_last is var (before, arrivedBefore) && (device < before - LeapSeconds || device - before > arrival - arrivedBefore + LeapSeconds))
        {
            if (++_leaps < LeapsToBelieve)
                return null;
            _last = null;
        }

        _leaps = 0;
        _quickest = _last is null ? (delay, delay, arrival)
            : arrival - _quickest.Since > WindowSeconds ? (_quickest.Current, delay, arrival)
            : _quickest with { Current = Math.Min(_quickest.Current, delay) };
        var error = Math.Min(_quickest.Earlier, _quickest.Current) - _offset;
        var allowed = _last is null || Math.Abs(error) > FarOffSeconds ? double.PositiveInfinity : FastestSlew * Math.Max(0, device - _last.Value.Device);
        _offset += Math.Clamp(error, -allowed, allowed);
        _last = (Math.Max(device, _last?.Device ?? device), arrival);
        return device + _offset;
    }
}
