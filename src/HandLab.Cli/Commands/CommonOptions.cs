using System.CommandLine;
using HandLab.Agent.CommandLine;
using HandLab.Recordings;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Cli.Commands;

internal static class CommonOptions
{
    public static Option<double?> PalmLength { get; } =
        new("--palm-length")
        {
            Description = "From the wrist sticker to the middle knuckle's; gives the scale without depth",
            HelpName = "MM",
        };

    public static Option<string> Out(string what) =>
        new("--out") { Description = $"Write the {what} here instead of to standard output", HelpName = "FILE" };

    public static Option<Kinematics.Side> Side()
    {
        var side = Options.OneOf<Kinematics.Side>("--side", "Which hand");
        side.Required = true;
        return side;
    }

    public static double? PalmLengthOf(ParseResult parsed) =>
        parsed.GetValue(PalmLength) / 1000 is not { } metres ? null
        : TypicalPalm.ProblemWithLength(metres) is { } problem
            ? throw new BadInputException($"--palm-length: {problem}")
        : metres;

    /// <summary>The first of these that is on the command line; null if none is.</summary>
    public static Option? FirstGiven(ParseResult parsed, params Option[] options) =>
        options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });

    public static string[] Words(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
