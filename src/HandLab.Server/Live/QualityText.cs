using HandLab.Tracking.Wrist;

namespace HandLab.Server.Live;

internal static class Levels
{
    public const string Good = "good",
        Fair = "fair",
        Poor = "poor";
}

/// <summary>Turns the trackers' states into a therapist's words. A null sample means that none has come lately.</summary>
internal static class QualityText
{
    public const string NoPictures = "No pictures are arriving from the camera.";

    public static LiveQuality Verdict(WristSample? sample)
    {
        var isSharp = sample?.Angles.All(angle => angle?.Sd < double.DegreesToRadians(2.5)) == true;
        var (verdict, level) = sample?.Status switch
        {
            WristStatus.Tracked => isSharp ? ("Good", Levels.Good) : ("Fair", Levels.Fair),
            WristStatus.ImuOnly => ("Sensors only", Levels.Fair),
            WristStatus.CameraOnly => ("Camera only", Levels.Fair),
            WristStatus.Uncertain => ("In part", Levels.Fair),
            WristStatus.Searching => ("No stickers found", Levels.Poor),
            WristStatus.Hidden => ("Hand lost", Levels.Poor),
            _ => ("No signal", Levels.Poor),
        };
        return new("Tracking", verdict, level);
    }

    public static LiveQuality OfStickers(WristSample? sample)
    {
        var stickers = sample?.Palm?.Sightings.Count ?? 0;
        return new(
            "Stickers in view",
            $"{stickers} of 6",
            stickers >= 5 ? Levels.Good
                : stickers >= 3 ? Levels.Fair
                : Levels.Poor
        );
    }

    public static LiveQuality OfFrameRate(double? rate) =>
        new(
            "Frames tracked",
            rate is null ? "None" : $"{rate:0} a second",
            rate >= 20 ? Levels.Good
                : rate is null ? Levels.Poor
                : Levels.Fair
        );

    public static string? AdviceFor(WristSample? sample, bool hasCamera) =>
        sample?.Status switch
        {
            not null when sample.IsGuess =>
                "The forearm's sensor is not reporting, and the arm has been moving, so the wrist cannot be measured. Check the sensor.",
            WristStatus.Hidden =>
                "Too few stickers are in view. Uncover the back of the hand, or turn it towards the camera.",
            WristStatus.ImuOnly =>
                "The camera does not see the stickers. The motion sensors carry the angles, less surely as time passes.",
            WristStatus.CameraOnly =>
                "The forearm's sensor is not reporting. Keep the forearm still: any turn of it counts as wrist movement.",
            WristStatus.Uncertain when hasCamera =>
                "Some angles are too uncertain to show. They sharpen once the hand has tilted both ways.",
            WristStatus.Uncertain when sample is { Flexion: not null, Ulnar: not null } =>
                "Forearm rotation shows while the elbow is bent and the forearm roughly level.",
            WristStatus.Uncertain =>
                "The sensors' directions are not known yet. Move the wrist briskly up, down and sideways, or align the sensors first.",
            null or WristStatus.NoSignal => hasCamera ? NoPictures : "One of the motion sensors is not reporting.",
            _ => null,
        };
}
