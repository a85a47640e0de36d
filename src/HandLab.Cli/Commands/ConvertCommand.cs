using System.CommandLine;
using HandLab.Agent.CommandLine;
using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Markers;

namespace HandLab.Cli.Commands;

internal static class ConvertCommand
{
    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = $"One IMU's export, as its files or their folder; or a marker file: {MarkerFile.Formats}",
        Arity = ArgumentArity.OneOrMore,
    };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "FILE.csv for tidy CSV; for markers, FILE.trc for OpenSim (default: CSV to standard output)",
        HelpName = "FILE",
    };
    private static readonly Option<int?> Sensor = new("--sensor")
    {
        Description = "Which of several IMUs in the export, from 1",
        HelpName = "N",
    };
    private static readonly Option<bool> KeepClock = new("--keep-clock")
    {
        Description = "Keep the IMU's own times, instead of counting from its first sample",
    };

    public static Command Create()
    {
        Command command = new("convert", "Write an IMU's export or a motion laboratory's marker file as tidy CSV")
        {
            Files,
            Out,
            Sensor,
            KeepClock,
        };
        Array.ForEach(ImuOptions.All, command.Add);
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () => Run(parsed, parsed.GetRequiredValue(Files), parsed.GetValue(Out), cancellation),
                    cancellation
                )
        );
        return command;
    }

    private static void Run(ParseResult parsed, string[] paths, string? target, CancellationToken cancellation)
    {
        var extension = Path.GetExtension(target ?? "").ToLowerInvariant();
        if (extension is ".c3d" or ".tsv" or ".xlsx" or ".json")
        {
            throw new BadInputException(
                $"{target}: {extension} cannot be written. Give --out a name that ends in .csv or .trc."
            );
        }

        using var output = new ResultOutput(
            target,
            ImuExport.FilesOf(paths).Select(file => file.Path).Where(Path.Exists)
        );
        if (Directory.Exists(paths[0]) || MarkerFile.TryRead(paths[0]) is not { } markers)
        {
            var export = new ImuConversion(
                paths,
                ImuOptions.Hints(parsed),
                parsed.GetValue(Sensor),
                parsed.GetValue(KeepClock)
            );
            cancellation.ThrowIfCancellationRequested();
            output.Write(
                extension == ".trc"
                    ? throw new BadInputException(
                        $"{target}: an IMU has no markers. Give --out a name that ends in .csv."
                    )
                    : export.WriteCsv
            );
            ResultOutput.Tell(export.Notes);
            return;
        }

        if (paths is [_, var second, ..])
        {
            throw new BadInputException(
                $"{second}: cannot be joined to the marker file {paths[0]}. Convert marker files one at a time."
            );
        }

        cancellation.ThrowIfCancellationRequested();
        output.Write(
            extension == ".trc"
                ? writer => MarkerWriter.WriteTrc(markers, Path.GetFileName(target!), writer)
                : writer => MarkerWriter.WriteCsv(markers, writer)
        );
        foreach (var warning in markers.Warnings)
            Console.Error.WriteLine($"warning: {warning}");
    }
}
