namespace HandLab.Simulation.Body;

/// <summary>A series of postures joined by minimum-jerk moves. It repeats, so it should end where it began.</summary>
internal sealed class Movement
{
    private readonly (double Time, Posture Posture)[] _keys;

    private Movement((double, Posture)[] keys) => _keys = keys;

    public double Duration => _keys[^1].Time;

    public static Movement StillFor(double seconds) => new([(0, default), (seconds, default)]);

    /// <summary>Each direction in turn, as far as the given degrees, with a hold at each end and then a short reach.</summary>
    public static Movement RangeOfMotion(double flexion = 50, double extension = 45, double ulnar = 28, double radial = 17, double pronation = 35, double supination = 40) =>
        StillFor(1.2)
            .Then(new(Flexion: flexion), 0.8, hold: 0.5).Then(new(Flexion: -extension), 1.1, hold: 0.5).Then(default, 0.6)
            .Then(new(Ulnar: ulnar), 0.6, hold: 0.5).Then(new(Ulnar: -radial), 0.8, hold: 0.5).Then(default, 0.5)
            .Then(new(Pronation: pronation), 0.6, hold: 0.5).Then(new(Pronation: -supination), 1, hold: 0.5).Then(default, 0.6)
            .Then(new() { Shift = new(0.07, 0.035, 0.03), Grip = 0.35 }, 0.8, hold: 0.1).Then(default, 0.8, hold: 0.2);

    public Movement Then(Posture posture, double seconds, double hold = 0) =>
        new([.. _keys, (Duration + seconds, posture), (Duration + seconds + hold, posture)]);

    public Posture At(double time)
    {
        var phase = Math.Max(0, time) % Duration;
        var next = 1;
        while (_keys[next].Time <= phase)
            next++;
        var (from, to) = (_keys[next - 1], _keys[next]);
        var share = (phase - from.Time) / (to.Time - from.Time);
        return from.Posture.Towards(to.Posture, share * share * share * (10 - 15 * share + 6 * share * share));
    }
}
