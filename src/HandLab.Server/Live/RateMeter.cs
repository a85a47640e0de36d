namespace HandLab.Server.Live;

/// <summary>How often something has happened over the last two seconds of its own clock.</summary>
internal sealed class RateMeter
{
    private readonly Queue<double> _times = [];
    private double _latest;

    public double? PerSecond =>
        _times.Count < 2 || _latest <= _times.Peek() ? null : (_times.Count - 1) / (_latest - _times.Peek());

    public void Add(double time)
    {
        _times.Enqueue(_latest = time);
        while (_times.Count > 2 && time - _times.Peek() > 2)
            _times.Dequeue();
    }
}
