using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Tests a reading of a gyroscope against its accelerometer. A wrong one swings gravity about, and that adds up to speeds at which no hand moves.</summary>
internal static class GravityDrift
{
    /// <summary>In m/s.</summary>
    public const double PlausibleSpeed = 0.6;

    private const double WindowSeconds = 3,
        LongestStepSeconds = 0.2;

    /// <summary>Stretches of a few seconds without a gap: at most so many, those that turn most.</summary>
    public static ImuSample[][] Windows(IReadOnlyList<ImuSample> samples, int most = int.MaxValue) =>
        [
            .. samples
                .GroupBy(sample => Math.Floor((sample.Time - samples[0].Time) / WindowSeconds))
                .Select(window => window.ToArray())
                .Where(window =>
                    window.Zip(window.Skip(1)).All(pair => pair.Second.Time - pair.First.Time < LongestStepSeconds)
                )
                .OrderByDescending(window => window.Sum(sample => sample.AngularVelocity.Length))
                .Take(most),
        ];

    /// <summary>The RMS speed that the sensor would have had, with its gyroscope read through the given matrix.</summary>
    public static double Speed(ImuSample[] window, Mat3 reading)
    {
        var (turn, velocities) = (Rotation.Identity, new Vec3[window.Length]);
        for (var index = 1; index < window.Length; index++)
        {
            var dt = window[index].Time - window[index - 1].Time;
            turn *= Rotation.Exp(
                reading * ((window[index - 1].AngularVelocity + window[index].AngularVelocity) * (dt / 2))
            );
            velocities[index] = velocities[index - 1] + turn * window[index].Acceleration * dt;
        }

        // Gravity is the part that grows steadily.
        var seconds = Math.Max(1e-9, window[^1].Time - window[0].Time);
        return velocities
            .Select(
                (velocity, index) =>
                    (velocity - velocities[^1] * ((window[index].Time - window[0].Time) / seconds)).Length
            )
            .RootMeanSquare();
    }
}
