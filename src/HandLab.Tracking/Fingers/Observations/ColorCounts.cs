using System.Numerics;
using System.Numerics.Tensors;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>How common each colour is among some samples. It is learnt from the picture itself, so no skin tone or light is assumed.</summary>
internal sealed class ColorCounts
{
    // Brightness is coarse, so that shading matters little. The two hues are shares of it.
    private const int Levels = 12,
        Hues = 24,
        Bins = Levels * Hues * Hues;

    private float[] _counts = new float[Bins];

    public float this[int bin] => _counts[bin];

    public static int Bin(Vec3b bgr) => Bin(new Vector<int>(bgr.Item0 | (bgr.Item1 << 8) | (bgr.Item2 << 16)))[0];

    /// <param name="picture">BGR, with a whole number of vectors of pixels.</param>
    public static void Bin(Mat picture, Span<int> bins)
    {
        using var packed = picture.CvtColor(ColorConversionCodes.BGR2BGRA);
        var pixels = packed.AsSpan<int>();
        for (var index = 0; index < pixels.Length; index += Vector<int>.Count)
            Bin(new Vector<int>(pixels[index..])).CopyTo(bins[index..]);
    }

    public void Clear() => Array.Clear(_counts);

    public void Add(int bin) => _counts[bin]++;

    /// <summary>Ends the counting: gives each bin a little of its neighbours'.</summary>
    public void Spread()
    {
        const int layer = Hues * Hues,
            inner = Bins - 2 * layer;
        var spread = (float[])_counts.Clone();
        foreach (
            var (step, share) in (ReadOnlySpan<(int, float)>)
                [(-1, 0.15f), (1, 0.15f), (-Hues, 0.15f), (Hues, 0.15f), (-layer, 0.3f), (layer, 0.3f)]
        )
        {
            TensorPrimitives.MultiplyAdd(
                _counts.AsSpan(layer + step, inner),
                share,
                spread.AsSpan(layer, inner),
                spread.AsSpan(layer, inner)
            );
        }

        _counts = spread;
    }

    private static Vector<int> Bin(Vector<int> packed)
    {
        Vector<float> Channel(int shift) => Vector.ConvertToSingle((packed >> shift) & new Vector<int>(255));
        static Vector<int> Hue(Vector<float> place) =>
            Vector.Clamp(Vector.ConvertToInt32Native(place), Vector<int>.One, new(Hues - 2));

        // The hue of a dark pixel is mostly noise, which the constant damps.
        var (blue, green, red) = (Channel(0), Channel(8), Channel(16));
        var sum = blue + green + red;
        var scale = Vector<float>.One / (sum + new Vector<float>(60));
        var level = Vector.ConvertToInt32Native(Vector<float>.One + Vector.SquareRoot(sum / 766) * (Levels - 2));
        return (level * Hues + Hue(new Vector<float>(9.5f) + 36 * (red - blue) * scale)) * Hues
            + Hue(new Vector<float>(12.5f) + 40 * (2 * green - blue - red) * scale);
    }
}
