namespace HandLab.Tracking.Inertial.Input;

/// <summary>Gives each sample of the first sensor the second sensor's reading at the same time.</summary>
/// <param name="lookAheadSeconds">How far ahead the second sensor's next sample may be.</param>
/// <param name="deliver">Called once for each sample of the first sensor, in order. The second sample counts only when tracked.</param>
internal sealed class SensorPair(double lookAheadSeconds, Action<JointStatus, ScreenedSample, ScreenedSample> deliver)
{
    /// <summary>Interpolating across a longer gap would invent movement.</summary>
    public const double LongestGapSeconds = 0.25;

    // Bounds the memory held for a sensor that has fallen silent.
    private const int MostWaiting = 2048;

    private readonly Queue<(JointStatus Status, ScreenedSample Sample)> _firsts = [];
    private readonly Queue<ScreenedSample> _seconds = [];
    private ScreenedSample? _before;

    public void AddFirst(ScreenedSample sample, JointStatus status)
    {
        _firsts.Enqueue((status, sample));
        Deliver(waitingAllowed: MostWaiting);
    }

    public void AddSecond(ScreenedSample sample)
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
            var (status, time) = (first.Status, first.Sample.Sample.Time);
            while (status == JointStatus.Tracked && _seconds.TryPeek(out var next) && next.Sample.Time < time)
                _before = _seconds.Dequeue();
            if (status == JointStatus.Tracked && _seconds.Count == 0 && _firsts.Count <= waitingAllowed)
                return;
            _firsts.Dequeue();
            var partner = status == JointStatus.Tracked ? PartnerAt(time) : null;
            deliver(
                status == JointStatus.Tracked && partner is null ? JointStatus.NoPartner : status,
                first.Sample,
                partner ?? default
            );
        }
    }

    private ScreenedSample? PartnerAt(double time)
    {
        if (!_seconds.TryPeek(out var after))
            return null;
        if (after.Sample.Time == time)
            return after;
        if (
            _before is not { Sample: var before }
            || before.Time > time
            || after.Sample.Time - before.Time > LongestGapSeconds
            || after.Sample.Time - time > lookAheadSeconds
        )
        {
            return null;
        }

        var gap = after.Sample.Time - before.Time;
        var share = (time - before.Time) / gap;
        return after with
        {
            Sample = new(
                time,
                before.Acceleration + (after.Sample.Acceleration - before.Acceleration) * share,
                before.AngularVelocity + (after.Sample.AngularVelocity - before.AngularVelocity) * share
            ),
            BridgedSeconds = after.FollowsGap(gap) ? gap : 0,
        };
    }
}
