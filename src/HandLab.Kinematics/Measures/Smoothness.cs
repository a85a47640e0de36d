using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace HandLab.Kinematics.Measures;

/// <summary>Measures of an evenly sampled speed profile. Each is null for a profile without movement.</summary>
internal static class Smoothness
{
    /// <summary>The spectral arc length (Balasubramanian et al.). It is negative, and nearer zero is smoother.</summary>
    public static double? Sparc(IReadOnlyList<double> speeds, double rate)
    {
        const int paddingLevel = 4;
        const double cutOffHertz = 10,
            threshold = 0.05;

        if (!HasMovement(speeds))
            return null;
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)speeds.Count) << paddingLevel];
        for (var index = 0; index < speeds.Count; index++)
            spectrum[index] = speeds[index];
        Fourier.Forward(spectrum);

        // Above half the rate the spectrum only mirrors itself.
        var peak = spectrum.Max(bin => bin.Magnitude);
        double[] sizes =
        [
            .. spectrum
                .Take(1 + (int)(Math.Min(cutOffHertz / rate, 0.5) * spectrum.Length))
                .Select(bin => bin.Magnitude / peak),
        ];
        var kept = sizes[
            Array.FindIndex(sizes, size => size >= threshold)..(
                1 + Array.FindLastIndex(sizes, size => size >= threshold)
            )
        ];
        return -kept.Zip(kept.Skip(1), (size, next) => double.Hypot(1.0 / (kept.Length - 1), next - size)).Sum();
    }

    /// <summary>The log dimensionless jerk. It is negative, and nearer zero is smoother.</summary>
    public static double? Ldlj(IReadOnlyList<double> speeds, double rate)
    {
        if (!HasMovement(speeds))
            return null;
        var squaredJerk =
            Enumerable
                .Range(1, speeds.Count - 2)
                .Sum(index => Math.Pow((speeds[index - 1] - 2 * speeds[index] + speeds[index + 1]) * rate * rate, 2))
            / rate;
        return squaredJerk > 0
            ? -Math.Log(Math.Pow(speeds.Count / rate, 3) / Math.Pow(speeds.Max(Math.Abs), 2) * squaredJerk)
            : null;
    }

    /// <summary>Alt Murphy's count: rises in speed of more than 20 mm/s, whose peaks are at least 150 ms apart.</summary>
    /// <param name="speeds">In metres a second.</param>
    public static int MovementUnits(IReadOnlyList<double> speeds, double rate)
    {
        const double leastRise = 0.02,
            leastSeconds = 0.15;

        var (units, trough, lastPeak) = (0, double.PositiveInfinity, double.NegativeInfinity);
        for (var index = 0; index < speeds.Count - 1; index++)
        {
            trough = Math.Min(trough, speeds[index]);
            if (index == 0 || speeds[index] < speeds[index - 1] || speeds[index] <= speeds[index + 1])
                continue;
            if (speeds[index] - trough > leastRise && (index - lastPeak) / rate >= leastSeconds)
                (units, lastPeak) = (units + 1, index);
            trough = double.PositiveInfinity;
        }

        return units;
    }

    private static bool HasMovement(IReadOnlyList<double> speeds) =>
        speeds.Count >= 4 && speeds.Any(speed => speed != 0);
}
