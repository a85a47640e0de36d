using System.CommandLine;
using HandLab.Agent.CommandLine;

namespace HandLab.Cli.Commands;

internal static class CommonOptions
{
    public static Option<string> Out(string what) => new("--out") { Description = $"Write the {what} here instead of to standard output", HelpName = "FILE" };

    public static Option<Kinematics.Side> Side()
    {
        var side = Options.OneOf<Kinematics.Side>("--side", "Which hand");
        side.Required = true;
        return side;
    }

    public static string[] Words(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
