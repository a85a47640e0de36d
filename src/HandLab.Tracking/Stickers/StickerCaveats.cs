using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Wrist;

namespace HandLab.Tracking.Stickers;

/// <summary>What a reader must know before trusting a sticker result.</summary>
internal static class StickerCaveats
{
    private const double ShortestStillSeconds = 0.25;

    /// <summary>Why zero may not be the pose that the patient was asked to start in; null if there is no reason to think so.</summary>
    public static Message? DoubtAboutZero(WristSample[] samples, IPalmTracker tracker)
    {
        if (
            Array.Find(samples, sample => sample.Palm is not null) is { } first
            && first.Time - samples[0].Time > WristTrack.LatestStartSeconds
        )
        {
            return CautionCodes.StickersSeenLate(first.Time - samples[0].Time);
        }

        return tracker is PalmTracker { Start.StillSeconds: < ShortestStillSeconds } ? CautionCodes.MovingStart : null;
    }

    public static IEnumerable<Message> Of(
        WristSample[] samples,
        SourceInfo source,
        TrackingOptions options,
        IPalmTracker tracker
    )
    {
        if (DoubtAboutZero(samples, tracker) is { } doubt)
            yield return doubt;
        if (!tracker.Palm.FromDepth)
        {
            yield return CautionCodes.StickersWithoutDepth;
            if (options.KnownPalmLength is null)
                yield return CautionCodes.PalmLengthUnknown;
        }

        if (source.Lens is null)
            yield return CautionCodes.LensAssumed;
    }
}
