using System.CommandLine;
using HandLab.Agent.CommandLine;
using HandLab.Recordings;
using HandLab.Tracking;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Prior;

namespace HandLab.Cli.Commands;

/// <summary>Learns the prior of the paper's finger tracker, and holds that tracker's options.</summary>
internal static class PriorCommand
{
    public static Option<string> Prior { get; } =
        new("--prior")
        {
            Description = "With --method paper, a file from prior learn (default: a healthy hand)",
            HelpName = "FILE",
        };

    public static Option<HandSurface> Model { get; } =
        Options.OneOf<HandSurface>("--model", "With --method paper, how the hand is drawn (default: quadric)");

    public static Command Create() => new("prior", "The postures that analyze hand --method paper expects") { Learn() };

    public static TrackingOptions Apply(ParseResult parsed, TrackingOptions options)
    {
        if (options.Method != TrackingMethod.Paper && CommonOptions.FirstGiven(parsed, Prior, Model) is { } given)
            throw new BadInputException($"{given.Name} belongs to the paper's method. Add --method paper.");
        return options with
        {
            Prior = parsed.GetValue(Prior) is { } path ? PriorFile.Read(path) : null,
            Surface = parsed.GetValue(Model),
        };
    }

    private static Command Learn()
    {
        var tables = new Argument<string[]>("TABLE")
        {
            Description = "Joint angles as analyze hand writes them (default: rebuild the shipped prior)",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var file = CommonOptions.Out("prior");
        Command command = new("learn", "Learn a prior from tables of joint angles, and write it as JSON")
        {
            tables,
            file,
        };
        command.SetAction(parsed =>
        {
            var paths = parsed.GetValue(tables) ?? [];
            using var output = new ResultOutput(parsed.GetValue(file), paths.Where(Path.Exists));
            var (postures, notes) = paths.Length == 0 ? new(GeneratedPostures.All(), []) : PostureTables.Read(paths);
            var learned = PriorLearner.Learn(postures);
            output.Write(writer => PriorFile.Write(learned.Prior, writer));
            ResultOutput.Tell(notes.Append(learned.Summary));
        });
        return command;
    }
}
