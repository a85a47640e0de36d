using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Markers;
using HandLab.Simulation.Inertial;
using HandLab.Tracking.Anatomy;
using HandLab.Tracking.Anatomy.Fitting;

namespace HandLab.Benchmarks.Accuracy.Segments;

/// <summary>
/// Three bodies in space at 30 Hz, in metres and radians. The segment runs along x from 0 to its length, and every hinge lies across it,
/// so that is the true answer. Each seed has its own marker places and movement.
/// </summary>
internal sealed record MarkerRig
{
    private const double Rate = 30;

    public double Length { get; init; } = 0.27;
    public int Frames { get; init; } = 600;
    public (int Proximal, int Segment, int Distal) Markers { get; init; } = (4, 4, 4);
    public (JointKind Proximal, JointKind Distal) Joints { get; init; }

    /// <summary>Between the two hinges, about the segment.</summary>
    public double Twist { get; init; } = Math.PI / 2;

    /// <summary>The most that each joint turns either way.</summary>
    public (double Proximal, double Distal) Reach { get; init; } = (0.9, 0.9);

    public double Noise { get; init; } = 0.0005;

    /// <summary>How far a hinge rocks off its axis.</summary>
    public double Play { get; init; }

    /// <summary>How far each marker slides for a radian of each joint's bend. Whole clusters slide by half as much again.</summary>
    public double Skin { get; init; }

    /// <summary>The share of the time for which each marker is hidden, in stretches of half a second.</summary>
    public double Gaps { get; init; }

    /// <summary>The share of the time for which two labels are exchanged, in stretches of a second.</summary>
    public double Swaps { get; init; }

    public SegmentRequest Request =>
        new(Names("P", Markers.Proximal), Names("S", Markers.Segment), Names("D", Markers.Distal));

    public MarkerRecording Record(int seed)
    {
        var random = new Random(seed);
        Vec3 Gaussian(double sd) => VirtualImu.Gaussian(random, sd);
        var (travel, tumble, proximal, distal) = (Wander(random), Wander(random), Wander(random), Wander(random));
        var markers = new[]
        {
            (Count: Markers.Proximal, Middle: -0.12),
            (Count: Markers.Segment, Middle: Length / 2),
            (Count: Markers.Distal, Middle: 0.12),
        }
            .SelectMany(
                (group, body) =>
                {
                    var (phase, slide) = (
                        Math.Tau * random.NextDouble(),
                        new[] { Gaussian(Skin / 2), Gaussian(Skin / 2) }
                    );
                    return Enumerable
                        .Range(0, group.Count)
                        .Select(index =>
                            (
                                Body: body,
                                Place: new Vec3(group.Middle, 0, 0.04)
                                    + Rotation.AboutZ(phase + Math.Tau * index / group.Count) * new Vec3(0.05, 0, 0)
                                    + Gaussian(0.008),
                                Slide: slide.Select(shared => shared + Gaussian(Skin)).ToArray()
                            )
                        );
                }
            )
            .ToArray();

        var frames = Enumerable
            .Range(0, Frames)
            .Select(frame =>
            {
                var time = frame / Rate;
                Vec3[] turns =
                [
                    Turn(Joints.Proximal, proximal(time), Reach.Proximal),
                    Turn(Joints.Distal, distal(time), Reach.Distal),
                ];
                var segment = new Pose(Rotation.Exp(tumble(time)), travel(time) * 0.3 + Vec3.UnitZ);
                Pose[] bodies =
                [
                    segment * new Pose(Rotation.Exp(turns[0]), Vec3.Zero),
                    segment,
                    segment * new Pose(Rotation.AboutX(Twist) * Rotation.Exp(turns[1]), Vec3.UnitX * Length),
                ];
                return markers
                    .Select(marker =>
                        bodies[marker.Body]
                            * (
                                marker.Place
                                + marker.Slide[0] * (marker.Body == 2 ? 0 : turns[0].Z)
                                + marker.Slide[1] * (marker.Body == 0 ? 0 : turns[1].Z)
                            )
                        + Gaussian(Noise)
                    )
                    .ToArray();
            })
            .ToArray();
        Spoil(frames, random);
        return new(
            "rig",
            [.. Request.Proximal, .. Request.Segment, .. Request.Distal],
            [.. frames.Select((_, frame) => frame / Rate)],
            frames
        );
    }

    /// <summary>Three smooth signals of time, each between −1 and 1.</summary>
    public static Func<double, Vec3> Wander(Random random)
    {
        var waves = Enumerable
            .Range(0, 6)
            .Select(_ => (Speed: 0.8 + 2.5 * random.NextDouble(), Phase: Math.Tau * random.NextDouble()))
            .ToArray();
        double Signal(int axis, double time) =>
            0.75 * Math.Sin(waves[axis].Speed * time + waves[axis].Phase)
            + 0.25 * Math.Sin(waves[axis + 3].Speed * time + waves[axis + 3].Phase);
        return time => new(Signal(0, time), Signal(1, time), Signal(2, time));
    }

    private static string[] Names(string prefix, int count) =>
        [.. Enumerable.Range(1, count).Select(number => $"{prefix}{number}")];

    private Vec3 Turn(JointKind kind, Vec3 signals, double reach)
    {
        var aside = kind == JointKind.Ball ? reach / 2 : Play;
        return new(signals.X * aside, signals.Y * aside, signals.Z * reach);
    }

    private void Spoil(Vec3[][] frames, Random random)
    {
        var count = frames[0].Length;
        foreach (var stretch in frames.Chunk((int)Rate).Where(_ => random.NextDouble() < Swaps))
        {
            var first = random.Next(count);
            var second = (first + 1 + random.Next(2)) % count;
            foreach (var frame in stretch)
                (frame[first], frame[second]) = (frame[second], frame[first]);
        }

        for (var marker = 0; marker < count; marker++)
        {
            foreach (
                var frame in frames
                    .Chunk((int)Rate / 2)
                    .Where(_ => random.NextDouble() < Gaps)
                    .SelectMany(stretch => stretch)
            )
            {
                frame[marker] = MarkerRecording.Missing;
            }
        }
    }
}
