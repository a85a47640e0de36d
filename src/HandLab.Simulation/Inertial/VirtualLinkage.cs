using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Simulation.Inertial;

/// <summary>A rig for testing IMU filters: a chain of segments that is waved about, with a sensor on the first and on the last.</summary>
internal sealed record Linkage
{
    public int Seed { get; init; } = 1;
    public double Duration { get; init; } = 60;
    public double Rate { get; init; } = 100;
    public ImuErrors Errors { get; init; } = new();

    /// <summary>The axes of each joint, as "yz" for a wrist. Several joints make a chain.</summary>
    public IReadOnlyList<string> Joints { get; init; } = ["yz"];

    public double SegmentLength { get; init; } = 0.14;

    /// <summary>RMS radians by which each sensor wobbles on its segment, as on foam or a loose strap.</summary>
    public double Looseness { get; init; }

    /// <summary>Both sensors at any angle, rather than roughly along their segments.</summary>
    public bool AnyMounting { get; init; }

    /// <summary>Seconds of movement and then of rest, repeated. The rig starts with two seconds of rest.</summary>
    public (double Moving, double Resting) Rhythm { get; init; } = (25, 4);
}

internal sealed class VirtualLinkage : IReadingSource
{
    private readonly Linkage _rig;
    private readonly Wandering _shift,
        _turn;
    private readonly Wandering[] _joints,
        _wobbles;
    private readonly Pose[] _mounts;

    public VirtualLinkage(Linkage rig)
    {
        var random = new Random(rig.Seed);
        (_rig, _shift, _turn) = (rig, new(random, 0.07, 0.1, 0.9), new(random, 0.45, 0.05, 0.7));
        _joints = [.. rig.Joints.Select(_ => new Wandering(random, 0.45, 0.08, 1))];
        _wobbles = [new(random, rig.Looseness, 0.4, 7), new(random, rig.Looseness, 0.4, 7)];
        Pose Mount() =>
            new(
                Rotation.Exp(VirtualImu.Gaussian(random, rig.AnyMounting ? 3 : 0.12)),
                new Vec3(rig.SegmentLength / 2, 0, 0.02) + VirtualImu.Gaussian(random, 0.008)
            );
        _mounts = [Mount(), Mount()];
    }

    public SourceInfo Info { get; } =
        new(SourceKind.Simulator, [StreamNames.Imu(ImuPlace.Forearm), StreamNames.Imu(ImuPlace.Hand)]);

    public IEnumerable<Reading> Read() =>
        Samples()
            .SelectMany(pair => new[] { pair.First.ToReading(ImuPlace.Forearm), pair.Second.ToReading(ImuPlace.Hand) });

    public IEnumerable<(ImuSample First, ImuSample Second)> Samples()
    {
        var random = new Random(_rig.Seed + 1000);
        VirtualImu first = new(time => WorldFromSensor(0, time), _rig.Errors, random),
            second = new(time => WorldFromSensor(1, time), _rig.Errors, random);
        for (var index = 0; index < _rig.Duration * _rig.Rate; index++)
            yield return (first.Sample(index / _rig.Rate), second.Sample(index / _rig.Rate));
    }

    /// <summary>The truth: that of the segments, so any wobble counts as error.</summary>
    public Rotation FirstFromSecond(double time) =>
        _mounts[0].Rotation.Inverse * Chain(Progress(time).Moved).Rotation * _mounts[1].Rotation;

    /// <summary>That of the sensors themselves, which is what a filter's uncertainty speaks of.</summary>
    public Rotation FirstSensorFromSecond(double time) =>
        WorldFromSensor(0, time).Rotation.Inverse * WorldFromSensor(1, time).Rotation;

    private Pose WorldFromSensor(int sensor, double time)
    {
        var (moved, pace) = Progress(time);
        var worldFromFirst = new Pose(Rotation.Exp(_turn.At(moved)), _shift.At(moved));
        var wobble = new Pose(Rotation.Exp(_wobbles[sensor].At(moved) * pace), Vec3.Zero);

        // The wobble turns about the segment's middle, so it moves the sensor too.
        var middle = new Pose(Rotation.Identity, Vec3.UnitX * (_rig.SegmentLength / 2));
        return (sensor == 0 ? worldFromFirst : worldFromFirst * Chain(moved))
            * middle
            * wobble
            * middle.Inverse
            * _mounts[sensor];
    }

    private Pose Chain(double moved)
    {
        var pose = default(Pose);
        for (var joint = 0; joint < _joints.Length; joint++)
        {
            pose *= new Pose(Rotation.Identity, Vec3.UnitX * _rig.SegmentLength);
            foreach (var axis in _rig.Joints[joint].Select(name => name - 'x'))
                pose *= new Pose(Rotation.Exp(Vec3.Unit(axis) * _joints[joint].Axis(axis, moved)), Vec3.Zero);
        }

        return pose;
    }

    /// <summary>The seconds of movement so far, and the share of full pace now. Each spell starts and stops smoothly over a second.</summary>
    private (double Moved, double Pace) Progress(double time)
    {
        static double Ramp(double t) => Math.Clamp(t, 0, 1) is var x ? x * x * (3 - 2 * x) : 0;
        static double RampIntegral(double t) =>
            t <= 0 ? 0
            : t >= 1 ? t - 0.5
            : t * t * t * (1 - t / 2);
        var (moving, period) = (_rig.Rhythm.Moving, _rig.Rhythm.Moving + _rig.Rhythm.Resting + 1);
        var (spells, within) = (Math.Floor(Math.Max(0, time - 2) / period), Math.Max(0, time - 2) % period);
        return (
            spells * moving + RampIntegral(within) - RampIntegral(within - moving),
            Ramp(within) - Ramp(within - moving)
        );
    }
}
