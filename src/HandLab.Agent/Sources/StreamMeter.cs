using HandLab.Recordings.Wire;

namespace HandLab.Agent.Sources;

/// <summary>Measures what one stream achieves, by when its readings arrive. One thread adds while another asks.</summary>
internal sealed class StreamMeter(string stream)
{
    private const double WindowSeconds = 4,
        SilentSeconds = 1;

    private readonly Queue<(double Arrival, int? Lost)> _recent = [];
    private double _last;

    public void Add(double arrival, int? lost)
    {
        lock (_recent)
        {
            _recent.Enqueue((_last = arrival, lost));
            while (_recent.Peek().Arrival < arrival - WindowSeconds)
                _recent.Dequeue();
        }
    }

    public StreamHealth Describe(double now)
    {
        lock (_recent)
        {
            if (_recent.Count < 2 || now - _last > SilentSeconds)
                return new(stream, 0, null, null);
            var lost = _recent.Skip(1).Sum(reading => (double?)reading.Lost);
            var share = _recent.Any(reading => reading.Lost is not null) ? lost / (lost + _recent.Count - 1) : null;
            return new(stream, (_recent.Count - 1) / Math.Max(0.02, _last - _recent.Peek().Arrival), share, null);
        }
    }
}
