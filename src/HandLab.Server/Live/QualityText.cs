using HandLab.Messages;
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

    public static Message? AdviceFor(WristSample? sample, bool hasCamera) =>
        sample?.Status switch
        {
            not null when sample.IsGuess => AdviceCodes.ForearmSensorLost,
            WristStatus.Hidden => AdviceCodes.StickersHidden,
            WristStatus.ImuOnly => AdviceCodes.SensorsCarryAngles,
            WristStatus.CameraOnly => AdviceCodes.KeepForearmStill,
            WristStatus.Uncertain when hasCamera => AdviceCodes.TiltToSharpen,
            WristStatus.Uncertain when sample is { Flexion: not null, Ulnar: not null } => AdviceCodes.LevelForearm,
            WristStatus.Uncertain => AdviceCodes.MoveToAlignSensors,
            null or WristStatus.NoSignal => hasCamera ? AdviceCodes.NoPictures : AdviceCodes.SensorNotReporting,
            _ => null,
        };
}
