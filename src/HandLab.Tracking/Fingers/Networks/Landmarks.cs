using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Networks;

/// <summary>What a landmark network makes of one crop: the 21 joints, twice over.</summary>
/// <param name="Pixels">In the whole picture.</param>
/// <param name="Reliefs">How far each joint lies behind the wrist, in pixels.</param>
/// <param name="World">Metres from the hand's centre, along the picture's axes as if the hand lay straight ahead.</param>
/// <param name="Presence">The probability that the crop holds a hand.</param>
/// <param name="Rightness">The probability that the picture shows a right hand.</param>
internal sealed record Landmarks(Vec2[] Pixels, double[] Reliefs, Vec3[] World, double Presence, double Rightness)
{
    // The network gives depth on a smaller scale than x and y.
    private const double ReliefScale = 0.4;

    /// <summary>For a mean of several looks, how far they scatter about each joint, in pixels.</summary>
    public double[] Scatter { get; private init; } = new double[Digits.JointCount];

    public Crop NextCrop => Crop.Around(Pixels);

    /// <summary>The probability that the picture shows a hand of this side.</summary>
    public double Shows(Side side) => side == Side.Right ? Rightness : 1 - Rightness;

    public bool[] Outside(Mat picture)
    {
        var size = picture.Size();
        return Array.ConvertAll(Pixels, pixel =>
            !(pixel is { X: > 0, Y: > 0 } && pixel.X < size.Width && pixel.Y < size.Height)
        );
    }

    /// <summary>The mean of several looks at one hand, which is steadier than any of them.</summary>
    public static Landmarks Mean(IReadOnlyList<Landmarks> looks) =>
        new(
            [
                .. Enumerable
                    .Range(0, Digits.JointCount)
                    .Select(joint =>
                        looks.Aggregate(default(Vec2), (sum, look) => sum + look.Pixels[joint]) / looks.Count
                    ),
            ],
            [.. Enumerable.Range(0, Digits.JointCount).Select(joint => looks.Average(look => look.Reliefs[joint]))],
            [
                .. Enumerable
                    .Range(0, Digits.JointCount)
                    .Select(joint => looks.Aggregate(Vec3.Zero, (sum, look) => sum + look.World[joint]) / looks.Count),
            ],
            looks.Average(look => look.Presence),
            looks.Average(look => look.Rightness)
        )
        {
            Scatter =
            [
                .. Enumerable
                    .Range(0, Digits.JointCount)
                    .Select(joint =>
                        Math.Sqrt(looks.Sum(a => looks.Sum(b => (a.Pixels[joint] - b.Pixels[joint]).LengthSquared)) / 2)
                        / looks.Count
                    ),
            ],
        };

    public static Landmarks Read(Network network, Mat picture, Crop crop)
    {
        using var cut = crop.Cut(picture, network.Side);
        Brighten(cut);
        var outputs = network.Run(cut);
        var (image, world) = (outputs[0], outputs[3]);
        var landmarks = new Landmarks(
            new Vec2[Digits.JointCount],
            new double[Digits.JointCount],
            new Vec3[Digits.JointCount],
            outputs[1][0],
            crop.IsFlipped ? 1 - outputs[2][0] : outputs[2][0]
        );
        for (int joint = 0, at = 0; joint < Digits.JointCount; joint++, at += 3)
        {
            var turned = crop.Right * world[at] + crop.Down * world[at + 1];
            landmarks.Pixels[joint] = crop.ToPicture(new Vec2(image[at], image[at + 1]) / network.Side);
            landmarks.Reliefs[joint] = image[at + 2] / ReliefScale * crop.Size / network.Side;
            landmarks.World[joint] = new(turned.X, turned.Y, world[at + 2]);
        }

        return landmarks;
    }

    /// <summary>The network more often misses a dark or dimly lit hand, which a gain on the whole crop makes up for.</summary>
    private static void Brighten(Mat cut)
    {
        const double wanted = 130,
            mostGain = 3;
        using var palm = cut[new Rect(cut.Width * 2 / 5, cut.Height / 2, cut.Width / 5, cut.Height / 5)];
        var mean = palm.Mean();
        if (Math.Min(mostGain, wanted / Math.Max(mean.Val0, Math.Max(mean.Val1, mean.Val2))) is > 1 and var gain)
            cut.ConvertTo(cut, -1, gain);
    }
}
