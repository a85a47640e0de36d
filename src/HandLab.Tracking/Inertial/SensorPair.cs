using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial;

/// <summary>Why a moment has a relative orientation, or has none.</summary>
internal enum JointStatus
{
    Tracked,

    /// <summary>The second sensor delivered nothing around this time.</summary>
    NoPartner,
    InvalidSample,
    BadTimestamp,
}

/// <summary>Gives each sample of the first sensor the second sensor's reading at the same time.</summary>
/// <param name="deliver">Called once for each sample of the first sensor, in order. The second sample counts only when tracked.</param>
internal sealed class SensorPair(Action<JointStatus, ImuSample, ImuSample> deliver)
{
    // Interpolating across a longer gap would invent movement.
    private const double LongestGapSeconds = 0.11;

    // Bounds the memory held for a sensor that has fallen silent.
    private const int MostWaiting = 2048;

    private readonly Queue<(JointStatus Status, ImuSample Sample)> _firsts = [];
    private readonly Queue<ImuSample> _seconds = [];
    private ImuSample? _before;

    public void AddFirst(ImuSample sample, JointStatus status)
    {
        _firsts.Enqueue((status, sample));
        Deliver(waitingAllowed: MostWaiting);
    }

    public void AddSecond(ImuSample sample)
    {
        _seconds.Enqueue(sample);
        if (_seconds.Count > MostWaiting)
            _before = _seconds.Dequeue();
        Deliver(waitingAllowed: MostWaiting);
    }

    public void Flush() => Deliver(waitingAllowed: 0);

    private void Deliver(int waitingAllowed)
    {
        while (_firsts.TryPeek(out var first))
        {
            var (status, sample) = first;
            while (status == JointStatus.Tracked && _seconds.TryPeek(out var next) && next.Time < sample.Time)
                _before = _seconds.Dequeue();
            if (status == JointStatus.Tracked && _seconds.Count == 0 && _firsts.Count <= waitingAllowed)
                return;
            _firsts.Dequeue();
            var partner = status == JointStatus.Tracked ? PartnerAt(sample.Time) : null;
            deliver(status == JointStatus.Tracked && partner is null ? JointStatus.NoPartner : status, sample, partner ?? default);
        }
    }

    private ImuSample? PartnerAt(double time)
    {
        if (!_seconds.TryPeek(out var after))
            return null;
        if (after.Time == time)
            return after;
        if (_before is not { } before || before.Time > time || after.Time - before.Time > LongestGapSeconds)
            return null;
        var share = (time - before.Time) / (after.Time - before.Time);
        return new(
            time,
            before.Acceleration + (after.Acceleration - before.Acceleration) * share,
            before.AngularVelocity + (after.AngularVelocity - before.AngularVelocity) * share);
    }
}
