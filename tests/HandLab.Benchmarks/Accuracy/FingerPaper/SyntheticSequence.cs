using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Simulation.Body;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.Benchmarks.Accuracy.FingerPaper;

/// <summary>
/// The paper's experiment (section 7.1), ray-cast in perspective. A flat hand faces the camera, and then makes a gesture every
/// 25 frames, each digit a little out of step, while it shifts, turns and leans.
/// </summary>
internal sealed class SyntheticSequence : IDisposable
{
    public const int Width = 640,
        Height = 480;
    public const double FrameRate = 30;

    private const int FramesPerGesture = 25;

    // The curled digits, thumb first: fist, point, victory, three, four, thumb up, gun, horns, ring and call.
    private static readonly string[] Gestures =
    [
        "11111",
        "10111",
        "10011",
        "00011",
        "10000",
        "01111",
        "00111",
        "10110",
        "11000",
        "01110",
    ];
    private static readonly Vec3 TowardsLight = new Vec3(-0.3, -0.4, -1).Normalized(),
        Skin = new(135, 165, 225);

    /// <param name="showsBack">The back of the hand faces the camera instead of the palm.</param>
    /// <param name="leans">False keeps the palm parallel to the picture.</param>
    public SyntheticSequence(int seed, int frames = 200, bool showsBack = false, bool leans = true)
    {
        OpenCvRuntime.Configure();
        var random = new Random(seed);
        var (hand, gestures) = (new SyntheticHand(random), Gestures.ToArray());
        random.Shuffle(gestures);
        string[] script = ["00000", .. gestures[..2], "00000", .. gestures[2..5], "00000", .. gestures[5..]];
        double[] lags = [.. Enumerable.Range(0, 5 * script.Length).Select(_ => 4 * random.NextDouble())];
        double[] rates =
        [
            .. Enumerable
                .Range(0, 7)
                .Select(_ => 2 * Math.PI / (110 + 110 * random.NextDouble()) * (2 * random.Next(2) - 1)),
        ];
        var upright = Rotation.FromXAndY(-Vec3.UnitY, showsBack ? -Vec3.UnitX : Vec3.UnitX);
        for (var frame = 0; frame < frames; frame++)
        {
            double Wave(int which, double reach) => reach * Math.Sin(rates[which] * frame);
            var (gesture, since) = Math.DivRem(frame, FramesPerGesture);
            var joints = hand.Joints(
                [
                    .. Enumerable
                        .Range(0, 5)
                        .Select(digit =>
                            double.Lerp(
                                script[gesture][digit] - '0',
                                script[gesture + 1][digit] - '0',
                                (1 - Math.Cos(Math.PI * Math.Clamp((since - 1 - lags[5 * gesture + digit]) / 18, 0, 1)))
                                    / 2
                            )
                        ),
                ],
                1 + Wave(6, 0.4)
            );
            var turn =
                Rotation.AboutZ(Wave(0, 0.35))
                * Rotation.AboutX(Wave(1, leans ? 0.1 : 0))
                * Rotation.AboutY(Wave(2, leans ? 0.15 : 0))
                * upright;
            var cameraFromHand = new Pose(
                turn,
                new Vec3(Wave(3, 0.05), Wave(4, 0.025), 0.5 + Wave(5, 0.02)) - turn * new Vec3(0.06, 0, 0)
            );
            Truth.Add([.. joints.Select(joint => cameraFromHand * joint)]);
            Pictures.Add(
                Render(
                    [
                        .. hand.Flesh(joints)
                            .Select(group => group.Select(capsule => cameraFromHand * capsule).ToArray()),
                    ],
                    random
                )
            );
        }
    }

    public static SourceInfo Info { get; } =
        new(SourceKind.Simulator, [StreamNames.Color], new(600, 600, (Width - 1) / 2.0, (Height - 1) / 2.0));

    public List<Mat> Pictures { get; } = [];

    /// <summary>Each frame's joints in the camera's frame.</summary>
    public List<Vec3[]> Truth { get; } = [];

    public void Dispose() => Pictures.ForEach(picture => picture.Dispose());

    private static Mat Render(Capsule[][] groups, Random random)
    {
        var (camera, nearest) = (Info.Lens!.ToCamera(), new (float Range, int Group)[Width * Height]);
        Vec3 Ray(int index) => camera.Unproject(new(index % Width, index / Width), 1).Normalized();
        foreach (
            var (group, capsule) in groups.SelectMany((capsules, group) => capsules.Select(capsule => (group, capsule)))
        )
        {
            var (from, to, margin) = (
                camera.Project(capsule.From),
                camera.Project(capsule.To),
                1.2 * capsule.Radius * camera.Fx / Math.Min(capsule.From.Z, capsule.To.Z)
            );
            var (left, right) = (
                (int)Math.Max(0, Math.Min(from.X, to.X) - margin),
                (int)Math.Min(Width - 1, Math.Max(from.X, to.X) + margin)
            );
            for (
                var y = (int)Math.Max(0, Math.Min(from.Y, to.Y) - margin);
                y <= Math.Min(Height - 1, Math.Max(from.Y, to.Y) + margin);
                y++
            )
            {
                for (var index = y * Width + left; index <= y * Width + right; index++)
                {
                    if (
                        capsule.Hit(Ray(index)) is var range
                        && double.IsFinite(range)
                        && (nearest[index].Range == 0 || range < nearest[index].Range)
                    )
                    {
                        nearest[index] = ((float)range, group);
                    }
                }
            }
        }

        var picture = new Mat(Height, Width, MatType.CV_8UC3);
        var pixels = picture.AsSpan<Vec3b>();
        for (var index = 0; index < pixels.Length; index++)
        {
            var (range, group) = nearest[index];
            var color =
                range > 0
                    ? Skin * (0.45 + 0.55 * Math.Max(0, Normal(groups[group], Ray(index) * range).Dot(TowardsLight)))
                    : new Vec3(150, 140, 125) * (index % Width / 70 % 2 == index / Width / 70 % 2 ? 1 : 0.7);
            var grain = 8 * (random.NextDouble() - 0.5);
            pixels[index] = new((byte)(color.X + grain), (byte)(color.Y + grain), (byte)(color.Z + grain));
        }

        Cv2.GaussianBlur(picture, picture, new(3, 3), 0.6);
        return picture;
    }

    /// <summary>Blends the capsules that lie within a few millimetres, so that they look like one skin.</summary>
    private static Vec3 Normal(Capsule[] capsules, Vec3 point)
    {
        var sum = Vec3.Zero;
        foreach (var capsule in capsules)
        {
            var outward = capsule.Outward(point);
            sum += outward * (Math.Pow(Math.Max(0, 1 - (outward.Length - capsule.Radius) / 0.008), 2) / capsule.Radius);
        }

        return sum.Normalized();
    }
}
