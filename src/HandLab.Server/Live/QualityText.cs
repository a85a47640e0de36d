using HandLab.Server.Dashboard;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Stickers;

namespace HandLab.Server.Live;

internal static class Levels
{
    public const string Good = "good", Fair = "fair", Poor = "poor";
}

/// <summary>Turns the trackers' states into a therapist's words.</summary>
internal static class QualityText
{
    /// <param name="sample">Null when no frame has come lately.</param>
    public static LiveQuality[] OfCamera(WristSample? sample, double? frameRate)
    {
        var stickers = sample?.Palm?.Sightings.Count ?? 0;
        var isSharp = sample?.Angles.All(angle => angle?.Sd < double.DegreesToRadians(2)) == true;
        var (verdict, level) = sample?.Status switch
        {
            WristStatus.Tracked => isSharp ? ("Good", Levels.Good) : ("Fair", Levels.Fair),
            WristStatus.Uncertain => ("Uncertain", Levels.Fair),
            WristStatus.Searching => ("No stickers found", Levels.Poor),
            WristStatus.Hidden => ("Hand lost", Levels.Poor),
            _ => ("No picture", Levels.Poor),
        };
        return
        [
            new("Tracking", verdict, level),
            new("Stickers in view", $"{stickers} of 6", stickers >= 5 ? Levels.Good : stickers >= 3 ? Levels.Fair : Levels.Poor),
            new("Frames tracked", frameRate is null || sample is null ? "–" : $"{frameRate:0} a second", frameRate >= 20 && sample is not null ? Levels.Good : Levels.Fair),
        ];
    }

    public static LiveQuality OfJoint(Joint joint, JointSample sample)
    {
        var label = $"{Wording.Of(joint.Name)} sensors";
        return sample.Status != JointStatus.Tracked ? new(label, "No signal", Levels.Poor)
            : sample.Sd < double.DegreesToRadians(3) ? new(label, "Good", Levels.Good)
            : new(label, "Settling", Levels.Fair);
    }

    public static string? AdviceFor(WristSample? sample) => sample?.Status switch
    {
        WristStatus.Hidden => "Too few stickers are in view. Uncover the back of the hand, or turn it towards the camera.",
        WristStatus.Uncertain => "Some angles are too uncertain to show. Without a depth camera they sharpen once the hand has tilted both ways.",
        null => "No pictures are arriving from the camera.",
        _ => null,
    };
}
