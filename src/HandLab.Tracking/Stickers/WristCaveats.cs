using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Stickers;

/// <summary>What a reader must know before trusting a wrist result.</summary>
internal static class WristCaveats
{
    private const double ShortestStillSeconds = 0.25, LeastTrackedShare = 0.9;

    public static IEnumerable<string> Of(WristSample[] samples, SourceInfo source, TrackingOptions options, IPalmTracker tracker)
    {
        if (Array.Find(samples, sample => sample.Palm is not null) is { } first && first.Time - samples[0].Time > 0.5)
            yield return $"The stickers were first seen after {first.Time - samples[0].Time:0.0} s. Angles count from the hand's pose at that moment.";
        if (tracker is PalmTracker { Start.StillSeconds: < ShortestStillSeconds })
            yield return "The hand was moving when tracking began, so zero may not be the neutral pose. Hold it still for the first second.";
        var trackedShare = (double)samples.Count(sample => sample.Status == WristStatus.Tracked) / samples.Length;
        if (trackedShare < LeastTrackedShare)
            yield return $"The hand was fully measured in {Math.Floor(trackedShare * 100)}% of the frames. Movement in the others is missing from the result.";
        if (!tracker.Palm.FromDepth)
        {
            yield return "Measured without depth, so flexion and forearm rotation are less certain.";
            if (options.PalmLength is null)
                yield return "Position and speed are left empty. To get them, give the distance from the wrist sticker to the middle knuckle's.";
        }

        if (source.Lens is null)
            yield return "The lens is not calibrated. A typical one was assumed.";
        if (source.ImuPlaces.Contains(ImuPlace.Forearm))
            yield return "The forearm sensor does not correct the camera's angles: any turn of the forearm counts as wrist movement.";
    }
}
