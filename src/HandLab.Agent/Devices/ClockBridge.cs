namespace HandLab.Agent.Devices;

/// <summary>
/// Puts a device's own times on the station's clock. The steps between readings stay the device's; arrival times, which
/// come in bursts, only set the offset. That follows the quickest arrival, so slowly that no step changes by more than 1%.
/// Only an offset that is far off is put right at once, and then no stretch of time is given out twice.
/// </summary>
internal sealed class ClockBridge
{
    // A ceramic resonator, as on many small boards, is up to 0.5% off.
    private const double FastestSlew = 0.008;
    private const double WindowSeconds = 2,
        LeapSeconds = 0.5,
        FarOffSeconds = 0.15,
        LongestBusySeconds = 10;
    private const int LeapsToBelieve = 3;

    private (double Device, double Arrival)? _last;
    private (double Earlier, double Current, double Since) _quickest;
    private double _offset,
        _punctualAt,
        _usedUntil = double.NegativeInfinity;
    private int _leaps;

    /// <summary>Null for a time that cannot be right. Several in a row mean that the device's clock has started again.</summary>
    public double? ToStation(double device, double arrival)
    {
        var delay = arrival - device;
        var latest = _last?.Device + _offset;

        // After a stall, old readings and new arrive together. That is no leap, which would also lie in the future.
        if (
            _last is var (before, arrivedBefore)
            && (
                device < before - LeapSeconds
                || (device - before > arrival - arrivedBefore + LeapSeconds && device + _offset > arrival + LeapSeconds)
            )
        )
        {
            if (++_leaps < LeapsToBelieve)
                return null;
            _last = null;
        }

        _leaps = 0;
        _quickest =
            _last is null ? (delay, delay, arrival)
            : arrival - _quickest.Since > WindowSeconds ? (_quickest.Current, delay, arrival)
            : _quickest with { Current = Math.Min(_quickest.Current, delay) };
        var error = Math.Min(_quickest.Earlier, _quickest.Current) - _offset;

        // An early arrival proves the offset wrong. Late ones may only mean that the computer is busy.
        if (
            _last is null
            || error < -FarOffSeconds
            || (error > FarOffSeconds && arrival - _punctualAt > LongestBusySeconds)
        )
        {
            (_offset, _usedUntil) = (_offset + error, Math.Max(_usedUntil, latest ?? _usedUntil));
        }
        else
        {
            var allowed = FastestSlew * Math.Max(0, device - _last.Value.Device);
            _offset += Math.Clamp(error, -allowed, allowed);
        }

        _punctualAt = delay - _offset > FarOffSeconds ? _punctualAt : arrival;
        _last = (Math.Max(device, _last?.Device ?? device), arrival);
        return device + _offset > _usedUntil ? device + _offset : null;
    }
}
