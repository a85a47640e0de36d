using HandLab.Agent.Sources;

namespace HandLab.Agent.Link;

/// <summary>Estimates the server's clock from the quickest of the recent round trips, which is the one least delayed by queues.</summary>
internal sealed class ServerClock
{
    private const int Kept = 30;

    private readonly Queue<(double RoundTrip, double Offset)> _probes = [];

    /// <summary>The estimate is good to half of this.</summary>
    public double? RoundTripSeconds => _probes.Count == 0 ? null : _probes.Min().RoundTrip;

    /// <summary>How far this computer's calendar clock is ahead of the server's.</summary>
    public double? OffsetSeconds => (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds - At(StationClock.Now);

    /// <param name="asked">On <see cref="StationClock"/>, and so is when it was answered.</param>
    public void Add(double asked, double serverUnixSeconds, double answered)
    {
        _probes.Enqueue((answered - asked, serverUnixSeconds - (asked + answered) / 2));
        if (_probes.Count > Kept)
            _probes.Dequeue();
    }

    /// <summary>The server's seconds since 1970 at a moment of <see cref="StationClock"/>.</summary>
    public double? At(double stationSeconds) => _probes.Count == 0 ? null : stationSeconds + _probes.Min().Offset;
}
