namespace HandLab.Recordings.Streams;

/// <summary>Screens one stream's timestamps, so that what passes always moves forward.</summary>
internal sealed class StreamClock
{
    // A leap is believed only once the next reading confirms it. Otherwise one wild timestamp would make all the rest late.
    private const double LongestUnconfirmedStepSeconds = 0.5;

    // A clock that runs on steadily from far behind was restarted. The pause is unknown, so it is given a nominal length.
    private const double RestartSeconds = 1;
    private const int ReadingsToConfirmRestart = 10;

    private double _last = double.NaN,
        _previousSeen = double.NaN,
        _offset;
    private int _steadyReadingsBehind;

    /// <summary>Readings that were left out, apart from those whose leap turned out to be a real pause.</summary>
    public int BadTimestamps { get; private set; }

    /// <summary>The time to use for the reading, or null if the reading must be left out.</summary>
    public double? Admit(double deviceTime)
    {
        var followsPrevious = deviceTime > _previousSeen;
        var previousWasLeap = _previousSeen + _offset > _last;
        _previousSeen = deviceTime;
        var step = deviceTime + _offset - _last;

        _steadyReadingsBehind = step < -RestartSeconds && followsPrevious ? _steadyReadingsBehind + 1 : 0;
        if (_steadyReadingsBehind == ReadingsToConfirmRestart)
        {
            _offset = _last + RestartSeconds - deviceTime;
        }
        else if (step <= 0 || (step > LongestUnconfirmedStepSeconds && !(previousWasLeap && followsPrevious)))
        {
            BadTimestamps++;
            return null;
        }
        else if (step > LongestUnconfirmedStepSeconds)
        {
            BadTimestamps--;
        }

        return _last = deviceTime + _offset;
    }
}
