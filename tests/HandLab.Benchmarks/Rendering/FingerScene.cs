using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using OpenCvSharp;

namespace HandLab.Benchmarks.Rendering;

/// <summary>A rendered bare hand that goes through finger exercises. The seed picks its proportions, the postures, the light and the wall.</summary>
internal sealed record FingerScene(int Seed) : IReadingSource
{
    private const double Degree = Math.PI / 180;

    // MCP, PIP and DIP: open, fist, hook, table-top, straight fist, a loose grasp and stretched back.
    private static readonly double[][] Postures =
    [
        [0, 0, 0],
        [75, 95, 55],
        [5, 85, 60],
        [70, 5, 0],
        [70, 90, 10],
        [35, 45, 25],
        [-18, 0, 0],
    ];

    public Side Side { get; init; }

    /// <summary>Picks the proportions, so that one hand can be seen at several visits.</summary>
    public int HandSeed { get; init; } = Seed;

    public double Seconds { get; init; } = 6;

    public double FrameRate { get; init; } = 30;

    /// <summary>How long the hand takes from one posture to the next, the hold included.</summary>
    public double PostureSeconds { get; init; } = 1;

    public Size Size { get; init; } = new(640, 480);

    public bool HasDepth { get; init; } = true;

    public double Distance { get; init; } = 0.5;

    /// <summary>Degrees about the forearm: 0 shows the palm, 90 the thumb's side and 180 the back.</summary>
    public double Turn { get; init; } = 35;

    /// <summary>Degrees by which the fingers lean towards the camera.</summary>
    public double Tilt { get; init; }

    /// <summary>Degrees about the line of sight, from fingers up.</summary>
    public double Roll { get; init; }

    public Vec3 Skin { get; init; } = Scene.SkinTones[1];

    /// <summary>Alters the 20 angles of <see cref="SkinnedHand.Bend"/> at a time, as an injury does.</summary>
    public Action<double, double[]>? Alter { get; init; }

    /// <summary>Metres by which the hand has moved at a time.</summary>
    public Func<double, Vec3> Shift { get; init; } = _ => Vec3.Zero;

    /// <summary>Someone else's hand in the same picture.</summary>
    public FingerScene? Other { get; init; }

    public SourceInfo Info =>
        new(
            SourceKind.Simulator,
            HasDepth ? [StreamNames.Color, StreamNames.Depth] : [StreamNames.Color],
            new(0.85 * Longer, 0.85 * Longer, (Size.Width - 1) / 2.0, (Size.Height - 1) / 2.0)
        );

    public IEnumerable<double> Times =>
        Enumerable.Range(0, (int)(Seconds * FrameRate)).Select(frame => frame / FrameRate);

    private int Longer => Math.Max(Size.Width, Size.Height);

    /// <summary>The 20 angles of <see cref="SkinnedHand.Bend"/>.</summary>
    public double[] Degrees(double time)
    {
        var step = (int)(time / PostureSeconds);
        var share = Math.Clamp((time / PostureSeconds - step - 0.4) / 0.6, 0, 1);
        var degrees = Posture(step)
            .Zip(Posture(step + 1), (from, to) => double.Lerp(from, to, share * share * (3 - 2 * share)))
            .ToArray();
        Alter?.Invoke(time, degrees);
        return degrees;
    }

    public IEnumerable<Vec3[]> Joints()
    {
        var hand = Hand();
        return Times.Select(time => hand.Bend(Degrees(time)).Joints.Select(ToCamera(time)).ToArray());
    }

    public IEnumerable<Reading> Read()
    {
        var (random, hands) = (
            new Random(Seed),
            new[] { this, Other }.OfType<FingerScene>().Select(scene => (Scene: scene, Hand: scene.Hand())).ToArray()
        );
        var toLight = new Vec3(random.NextDouble() - 0.5, -random.NextDouble(), -0.8).Normalized();
        using var wall = Wall(random);
        foreach (var time in Times)
        {
            using var canvas = new Canvas(Info.Lens!.ToCamera(), wall, Distance + 0.25);
            foreach (var (scene, hand) in hands)
            {
                canvas.Draw(hand.Bend(scene.Degrees(time)).Skin, scene.ToCamera(time), scene.Skin, toLight);
                canvas.Draw(hand.Forearm(), scene.ToCamera(time), scene.Skin, toLight);
            }

            if (HasDepth)
                yield return Reading.At(time, StreamNames.Depth, canvas.DepthPng(random));
            yield return Reading.At(time, StreamNames.Color, canvas.Jpeg());
        }
    }

    public SkinnedHand Hand() => new(new(HandSeed), variation: 0.06);

    private Func<Vec3, Vec3> ToCamera(double time)
    {
        var sway =
            new Vec3(10 * Math.Sin(0.9 * time + Seed), 10 * Math.Sin(0.6 * time + 2 * Seed), 6 * Math.Sin(0.7 * time))
            * Degree;
        var rotation =
            Rotation.AboutZ(Roll * Degree)
            * Rotation.AboutX(Tilt * Degree)
            * Rotation.FromXAndY(-Vec3.UnitY, Vec3.UnitX)
            * Rotation.AboutX(-Turn * Degree)
            * Rotation.Exp(sway);
        var (shift, mirror) = (Shift(time) + Vec3.UnitZ * Distance, Side.RadialSign());
        return point =>
            rotation * (point - Vec3.UnitX * 0.08) is var turned
                ? turned with { X = turned.X * mirror } + shift
                : default;
    }

    private double[] Posture(int step)
    {
        var random = new Random(1000 * Seed + step);
        double Spread(double degrees) => step == 0 ? 0 : degrees * (2 * random.NextDouble() - 1);
        var (shared, straight) = (
            step == 0 ? Postures[0] : Postures[step % 4 == 1 ? 1 : random.Next(Postures.Length)],
            step % 4 == 3 ? random.Next(1, 4) : 0
        );
        double[] thumb = [Spread(12) - 10, 10 + Spread(15), 15 + Spread(20), Spread(12)];
        return
        [
            .. thumb,
            .. Enumerable
                .Range(0, 4)
                .SelectMany(finger =>
                    (finger < straight ? Postures[0] : shared) is var bent
                        ? new[]
                        {
                            bent[0] + Spread(6),
                            bent[1] + Spread(6),
                            bent[2] + Spread(6),
                            (finger - 1) * (4 + bent[0] / (bent[0] < 0 ? 2 : 15)) + Spread(2),
                        }
                        : []
                ),
        ];
    }

    /// <summary>Blotches of colour.</summary>
    private Mat Wall(Random random)
    {
        var tint = new Vec3(random.Next(50, 200), random.Next(50, 200), random.Next(50, 200));
        using var coarse = new Mat(9, 12, MatType.CV_8UC3);
        foreach (ref var pixel in coarse.AsSpan<Vec3b>())
        {
            var light = random.Next(-30, 30);
            pixel = new(
                (byte)(tint.X + light + random.Next(20)),
                (byte)(tint.Y + light + random.Next(20)),
                (byte)(tint.Z + light + random.Next(20))
            );
        }

        return coarse.Resize(Size, interpolation: InterpolationFlags.Cubic);
    }
}
