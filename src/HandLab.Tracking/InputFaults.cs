namespace HandLab.Tracking;

/// <summary>Counts of the input that had to be left out. The recording still holds it.</summary>
/// <param name="CorruptFrames">Colour or depth frames that could not be decoded.</param>
/// <param name="InvalidSamples">IMU samples with a NaN, a missing value or an impossible one, or from a sensor that has frozen.</param>
/// <param name="BadTimestamps">Readings whose time went backwards, stood still or leapt.</param>
public sealed record InputFaults(int CorruptFrames = 0, int InvalidSamples = 0, int BadTimestamps = 0)
{
    internal string? Describe()
    {
        (int Count, string Name)[] kinds =
        [
            (CorruptFrames, "corrupt frame"),
            (InvalidSamples, "invalid sensor sample"),
            (BadTimestamps, "out-of-order timestamp"),
        ];
        var parts = kinds
            .Where(kind => kind.Count > 0)
            .Select(kind => $"{kind.Count} {kind.Name}{(kind.Count == 1 ? "" : "s")}")
            .ToList();
        return parts.Count == 0 ? null : $"Left out: {string.Join(", ", parts)}.";
    }
}
