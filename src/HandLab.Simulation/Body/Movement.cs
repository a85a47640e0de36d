using HandLab.Kinematics.Geometry;

namespace HandLab.Simulation.Body;

/// <summary>A series of postures joined by minimum-jerk moves. It repeats, so it should end where it began.</summary>
internal sealed class Movement
{
    private readonly (double Time, Posture Posture)[] _keys;

    private Movement((double, Posture)[] keys) => _keys = keys;

    public double Duration => _keys[^1].Time;

    public static Movement StillFor(double seconds, Posture posture = default) =>
        new([(0, posture), (seconds, posture)]);

    /// <summary>Each direction in turn, as far as the given degrees, with a hold at each end and then a short reach.</summary>
    public static Movement RangeOfMotion(
        double flexion = 50,
        double extension = 45,
        double ulnar = 28,
        double radial = 17,
        double pronation = 35,
        double supination = 40,
        double hold = 0.5
    ) =>
        StillFor(1.2)
            .Then(new(Flexion: flexion), 0.8, hold)
            .Then(new(Flexion: -extension), 1.1, hold)
            .Then(default, 0.6)
            .Then(new(Ulnar: ulnar), 0.6, hold)
            .Then(new(Ulnar: -radial), 0.8, hold)
            .Then(default, 0.5)
            .Then(new(Pronation: pronation), 0.6, hold)
            .Then(new(Pronation: -supination), 1, hold)
            .Then(default, 0.6)
            .Then(new() { Shift = new(0.07, 0.035, 0.03), Grip = 0.35 }, 0.8, hold: 0.1)
            .Then(default, 0.8, hold: 0.2);

    public static Movement OpenAndClose(double straightest, double mostBent, double hold = 0.6)
    {
        Posture open = new() { Grip = straightest },
            closed = new() { Grip = mostBent };
        return new Movement([(0, open), (0.4 + hold, open)])
            .Then(closed, 1, hold)
            .Then(open, 1, hold)
            .Then(closed, 1, hold)
            .Then(open, 1, hold: 0.2);
    }

    /// <summary>
    /// The straight hand and then the fist, each held while the forearm turns from one side-on view to the other. The
    /// hand then opens and closes a few times, for the protocols that count that.
    /// </summary>
    public static Movement HoldAndTurn()
    {
        const double startDegrees = -60;
        const double sideOnDegrees = 80;
        const double sweepSeconds = 5;
        const double fistGrip = 1.3;
        const int repetitions = 4;

        var open = new Posture(Pronation: startDegrees);
        var closed = open with { Grip = fistGrip };
        var movement = StillFor(1.5, open)
            .Then(open with { Pronation = -sideOnDegrees }, 0.7, hold: 0.3)
            .Then(open with { Pronation = sideOnDegrees }, sweepSeconds)
            .Then(closed with { Pronation = sideOnDegrees }, 1, hold: 1.5)
            .Then(closed with { Pronation = -sideOnDegrees }, sweepSeconds, hold: 0.3)
            .Then(open, 1, hold: 0.5);
        for (var done = 0; done < repetitions; done++)
            movement = movement.Then(closed, 0.8).Then(open, 0.8);
        return movement;
    }

    /// <summary>To a cup and back, three times. Each reach is made in so many pushes, and a healthy one in one.</summary>
    public static Movement Reaches(int pushes, double seconds) =>
        Enumerable
            .Range(0, 3)
            .Aggregate(StillFor(1), (movement, _) =>
                Enumerable
                    .Range(1, pushes)
                    .Aggregate(movement, (reach, push) =>
                        reach.Then(
                            new()
                            {
                                Shift =
                                    new Vec3(0.13, 0.05 * (push < pushes ? push % 2 : 0.5), 0.04)
                                    * ((double)push / pushes),
                                Grip = 0.3 * push / pushes,
                            },
                            seconds / pushes
                        )
                    )
                    .Then(new() { Shift = new(0.13, 0.025, 0.04), Grip = 0.5 }, 0.4)
                    .Then(default, 0.9, hold: 0.5)
            );

    /// <summary>Flat with the palm down, then upright with the fingers to the ceiling.</summary>
    public static Movement FlatThenUpright() => StillFor(3).Then(new() { ArmTurn = new(0, -90, 0) }, 1.5, hold: 600);

    /// <summary>Each face up, then tilted every way, with a hold in each pose.</summary>
    public static Movement Tumble()
    {
        Vec3[] turns =
        [
            new(90, 0, 0),
            new(180, 0, 0),
            new(0, 90, 0),
            new(-90, 0, 0),
            new(0, -90, 0),
            new(45, 0, 60),
            new(0, 45, -70),
            new(-45, -30, 40),
            new(120, 50, 0),
            new(-100, 60, 50),
            new(50, -120, -30),
            new(-90, -90, 0),
            new(30, 130, 20),
            new(40, -40, 90),
        ];
        return turns
            .Aggregate(StillFor(2.5), (movement, turn) => movement.Then(new() { ArmTurn = turn }, 1, hold: 2))
            .Then(default, 1, hold: 600);
    }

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
