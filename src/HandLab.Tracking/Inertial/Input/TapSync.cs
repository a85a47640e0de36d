using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial.Input;

/// <summary>Ties two systems' clocks together by a knock that both felt (section 3.4 of the paper). A second knock at the end corrects drift too.</summary>
internal static class TapSync
{
    // m/s² from one sample to the next. An arm cannot do that; an impact can.
    private const double LeastJolt = 8;

    // A knock rings, and a sensor may bounce.
    private const double RingingSeconds = 0.5;

    // Quartz clocks differ by far less; more means that the last knocks are not the same one.
    private const double LargestDrift = 0.002;

    /// <summary>The map from the second clock to the first; null unless both recordings have a knock.</summary>
    public static Func<double, double>? Match(IEnumerable<ImuSample> first, IEnumerable<ImuSample> second)
    {
        if (Taps(first) is not [var start, ..] ours || Taps(second) is not [var theirStart, ..] theirs)
            return null;
        var rate = (ours[^1] - start) / (theirs[^1] - theirStart);
        return time => start + (time - theirStart) * (Math.Abs(rate - 1) < LargestDrift ? rate : 1);
    }

    /// <summary>The time of each knock's peak, between samples by a parabola.</summary>
    private static List<double> Taps(IEnumerable<ImuSample> samples)
    {
        ImuSample[] sound = [.. samples.Where(sample => sample.IsPlausible)];
        var taps = new List<double>();
        for (var index = 1; index < sound.Length - 1; index++)
        {
            if (
                (sound[index].Acceleration - sound[index - 1].Acceleration).Length < LeastJolt
                || (taps.Count > 0 && sound[index].Time < taps[^1] + RingingSeconds)
            )
            {
                continue;
            }

            var calm = sound[Math.Max(0, index - 3)].Acceleration;
            double Size(int at) => (sound[at].Acceleration - calm).Length;
            var peak = index;
            while (peak < sound.Length - 2 && Size(peak + 1) > Size(peak))
                peak++;
            var curvature = Size(peak - 1) - 2 * Size(peak) + Size(peak + 1);
            var shift = curvature < 0 ? Math.Clamp((Size(peak - 1) - Size(peak + 1)) / (2 * curvature), -0.5, 0.5) : 0;
            taps.Add(sound[peak].Time + shift * (sound[peak + 1].Time - sound[peak - 1].Time) / 2);
        }

        return taps;
    }
}
