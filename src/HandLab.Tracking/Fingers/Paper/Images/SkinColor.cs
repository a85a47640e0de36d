using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Paper.Images;

/// <summary>Tells one hand's skin from one background, by kernel densities over samples of both.</summary>
internal sealed class SkinColor(IEnumerable<Vec3b> skin, IEnumerable<Vec3b> background)
{
    // The kernel is wide in brightness, which shading changes, and narrow in chromaticity.
    private const double ChromaticityWidth = 0.015,
        LogBrightnessWidth = 0.3;

    // The density of a colour that neither sample has: it counts as background.
    private const double UnseenDensity = 2e-5;

    private readonly Vec3[] _skin = [.. skin.Select(Features)],
        _background = [.. background.Select(Features)];

    // 64 levels a channel, worked out when first met. Zero is not yet known.
    private readonly float[] _probabilities = new float[1 << 18];

    public double MeanBrightness { get; } = Math.Max(1, skin.Select(Brightness).DefaultIfEmpty().Average());

    public static int Brightness(Vec3b color) => color.Item0 + color.Item1 + color.Item2;

    public float Probability(Vec3b color)
    {
        ref var known = ref _probabilities[color.Item0 >> 2 << 12 | color.Item1 >> 2 << 6 | color.Item2 >> 2];
        if (known == 0)
        {
            var features = Features(
                new((byte)(color.Item0 & ~3 | 2), (byte)(color.Item1 & ~3 | 2), (byte)(color.Item2 & ~3 | 2))
            );
            var density = Density(_skin, features);
            known = (float)Math.Max(1e-6, density / (density + Density(_background, features) + UnseenDensity));
        }

        return known;
    }

    private static Vec3 Features(Vec3b color)
    {
        // The constant keeps noise in the darkest pixels from looking like colour.
        var brightness = Brightness(color) + 40.0;
        return new(
            (color.Item2 - color.Item1) / brightness / ChromaticityWidth,
            (color.Item1 - color.Item0) / brightness / ChromaticityWidth,
            Math.Log(brightness) / LogBrightnessWidth
        );
    }

    /// <summary>The kernel's tails are heavy, so that a shade between the two samples goes to the nearer.</summary>
    private static double Density(Vec3[] samples, Vec3 features)
    {
        var sum = 0.0;
        foreach (var sample in samples)
        {
            var falloff = 1 / (1 + (sample - features).LengthSquared / 4);
            sum += falloff * falloff * falloff * falloff;
        }

        return sum / Math.Max(1, samples.Length);
    }
}
