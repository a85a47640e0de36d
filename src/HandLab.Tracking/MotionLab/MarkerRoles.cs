using HandLab.Recordings;
using HandLab.Recordings.Markers;

namespace HandLab.Tracking.MotionLab;

/// <summary>Which of a motion laboratory's markers are where, by name.</summary>
/// <param name="Forearm">Three or more.</param>
/// <param name="Hand">Three or more, on the back of the hand and not on a finger.</param>
/// <param name="ThumbSide">With <paramref name="LittleSide"/>, two markers across the hand or the wrist. They tell flexion from deviation.</param>
public sealed record MarkerRoles(
    IReadOnlyList<string> Forearm,
    IReadOnlyList<string> Hand,
    string ThumbSide,
    string LittleSide
)
{
    private const int Fewest = 3,
        Most = 12;
    private const string AcrossAdvice = "Name one marker on the thumb's side and another on the little finger's side.";

    /// <summary>None, or three or more. With them, forearm rotation is measured while the arm moves.</summary>
    public IReadOnlyList<string> UpperArm { get; init; } = [];

    /// <summary>Checks what can be checked without the file.</summary>
    internal MarkerRoles Checked()
    {
        static IReadOnlyList<string> Group(string part, IReadOnlyList<string>? names) =>
            names is { Count: >= Fewest and <= Most } && !names.Any(string.IsNullOrWhiteSpace)
                ? names
                : throw new BadInputException($"Name {Fewest} to {Most} markers on the {part}.");

        var roles = this with
        {
            UpperArm = UpperArm is null or [] ? [] : Group("upper arm", UpperArm),
            Forearm = Group("forearm", Forearm),
            Hand = Group("hand", Hand),
        };
        return string.IsNullOrWhiteSpace(ThumbSide) || string.IsNullOrWhiteSpace(LittleSide)
            ? throw new BadInputException(AcrossAdvice)
            : roles;
    }

    /// <summary>The markers' numbers in the recording.</summary>
    internal (int[] UpperArm, int[] Forearm, int[] Hand) Groups(MarkerRecording markers)
    {
        var groups = markers.IndexesOf(Checked().UpperArm, Forearm, Hand);
        return markers.IndexOf(ThumbSide) == markers.IndexOf(LittleSide)
            ? throw new BadInputException(AcrossAdvice)
            : (groups[0], groups[1], groups[2]);
    }
}
