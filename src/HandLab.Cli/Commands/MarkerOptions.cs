using System.CommandLine;
using HandLab.Tracking.MotionLab;

namespace HandLab.Cli.Commands;

/// <summary>The options that make a source a motion laboratory's marker file.</summary>
internal static class MarkerOptions
{
    private static readonly Option<string> Forearm = Names(
        "--forearm",
        "For a marker file: three or more markers on the forearm"
    );
    private static readonly Option<string> Hand = Names("--hand", "Three or more markers on the back of the hand");
    private static readonly Option<string> Across = Names(
        "--across",
        "Two markers across the hand or wrist: the thumb's side, then the little finger's"
    );
    private static readonly Option<string> UpperArm = Names(
        "--upper-arm",
        "Three or more markers on the upper arm, for forearm rotation while the arm moves"
    );

    public static Option[] All { get; } = [Forearm, Hand, Across, UpperArm];

    /// <summary>Null if none of them is given.</summary>
    public static MarkerRoles? Roles(ParseResult parsed)
    {
        string[] Of(Option<string> option) => CommonOptions.Words(parsed.GetValue(option) ?? "");
        var across = Of(Across) is [_, _] two ? two : ["", ""];
        return All.Any(option => parsed.GetResult(option) is not null)
            ? new(Of(Forearm), Of(Hand), across[0], across[1]) { UpperArm = Of(UpperArm) }
            : null;
    }

    private static Option<string> Names(string name, string description) =>
        new(name) { Description = description, HelpName = "A,B" };
}
