namespace HandLab.Tracking.Anatomy.Profile;

/// <summary>Why a visit is kept out of a profile, in a therapist's words.</summary>
internal static class Objections
{
    public const string OtherShape =
        "The hand's proportions differ from this patient's profile. It may be another patient's hand.";

    public const string OtherSide =
        "The hand looks like the other hand. The wrong side may have been chosen, or the picture is mirrored.";

    public static string OtherSize(double ratio) =>
        $"The hand is {Math.Abs(ratio - 1):0%} {(ratio > 1 ? "larger" : "smaller")} than in this patient's profile. It may be another patient's hand, or the camera's calibration may have changed.";
}
