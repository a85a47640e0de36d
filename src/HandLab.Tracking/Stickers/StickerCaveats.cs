using HandLab.Recordings.Streams;
using HandLab.Tracking.Wrist;

namespace HandLab.Tracking.Stickers;

/// <summary>What a reader must know before trusting a sticker result.</summary>
internal static class StickerCaveats
{
    private const double ShortestStillSeconds = 0.25;

    /// <summary>Why zero may not be the pose that the patient was asked to start in; null if there is no reason to think so.</summary>
    public static string? DoubtAboutZero(WristSample[] samples, IPalmTracker tracker)
    {
        if (
            Array.Find(samples, sample => sample.Palm is not null) is { } first
            && first.Time - samples[0].Time > WristTrack.LatestStartSeconds
        )
        {
            return $"The stickers were first seen after {first.Time - samples[0].Time:0.0} s. Angles count from the hand's pose at that moment, which may not be neutral.";
        }

        return tracker is PalmTracker { Start.StillSeconds: < ShortestStillSeconds }
            ? WristTrack.MovingStartCaveat
            : null;
    }

    public static IEnumerable<string> Of(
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
            yield return "Measured without depth, so flexion and forearm rotation are less certain.";
            if (options.KnownPalmLength is null)
                yield return "Position and speed are left empty. To get them, give the distance from the wrist sticker to the middle knuckle's.";
        }

        if (source.Lens is null)
            yield return "The lens is not calibrated. A typical one was assumed.";
    }
}
