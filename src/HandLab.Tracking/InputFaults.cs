using HandLab.Messages;

namespace HandLab.Tracking;

/// <summary>Counts of the input that had to be left out. The recording still holds it.</summary>
/// <param name="CorruptFrames">Colour or depth frames that could not be decoded.</param>
/// <param name="InvalidSamples">IMU samples with a NaN, a missing value or an impossible one, or from a sensor that has frozen.</param>
/// <param name="BadTimestamps">Readings whose time went backwards, stood still or leapt.</param>
public sealed record InputFaults(int CorruptFrames = 0, int InvalidSamples = 0, int BadTimestamps = 0)
{
    internal Message? Describe()
    {
        List<Message> kinds = [];
        if (CorruptFrames > 0)
            kinds.Add(CautionCodes.CorruptFrames(CorruptFrames));
        if (InvalidSamples > 0)
            kinds.Add(CautionCodes.InvalidSamples(InvalidSamples));
        if (BadTimestamps > 0)
            kinds.Add(CautionCodes.BadTimestamps(BadTimestamps));
        return kinds.Count == 0 ? null : CautionCodes.InputLeftOut(kinds);
    }
}
