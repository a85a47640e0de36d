using System.CommandLine;
using HandLab.Clinical.Agreement;
using HandLab.Recordings;

namespace HandLab.Cli.Commands;

internal static class AgreeCommand
{
    private static readonly Argument<string> Result = new("RESULT")
    {
        Description = "A table from analyze wrist or analyze hand",
    };
    private static readonly Argument<string> Reference = new("REFERENCE")
    {
        Description =
            "The same movement from another system, with the same columns. analyze wrist makes it from a marker file",
    };
    private static readonly Option<double?> Offset = new("--offset")
    {
        Description = "The reference's time minus the result's (default: found from the movement)",
        HelpName = "SECONDS",
    };
    private static readonly Option<string> Plot = new("--plot")
    {
        Description = "Write Bland-Altman plots here",
        HelpName = "FILE.svg",
    };
    private static readonly Option<string> Out = CommonOptions.Out("JSON");

    public static Command Create()
    {
        Command command = new(
            "agree",
            "RMS error, bias and limits of agreement between a result and a reference, as JSON"
        )
        {
            Result,
            Reference,
            Offset,
            Plot,
            Out,
        };
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed), cancellation));
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        string[] inputs = [parsed.GetRequiredValue(Result), parsed.GetRequiredValue(Reference)];
        if (
            parsed.GetValue(Plot) is { } name
            && (!name.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) || name == parsed.GetValue(Out))
        )
        {
            throw new BadInputException($"{name}: give --plot a name of its own that ends in .svg.");
        }

        using var output = new ResultOutput(parsed.GetValue(Out), inputs.Where(Path.Exists));
        using var plot = parsed.GetValue(Plot) is { } path ? new ResultOutput(path, inputs.Where(Path.Exists)) : null;
        var report = AgreementReport.Of(
            AngleTable.Read(inputs[0]),
            AngleTable.Read(inputs[1]),
            parsed.GetValue(Offset)
        );
        plot?.Write(writer => BlandAltmanPlot.Write(report, writer));
        output.WriteJson(
            new
            {
                OffsetS = report.OffsetSeconds,
                Angles = report.Angles.Select(angle => new
                {
                    angle.Name,
                    Pairs = angle.Count,
                    RmsDeg = angle.Rms,
                    BiasDeg = angle.Bias,
                    LowerLimitDeg = angle.LowerLimit,
                    UpperLimitDeg = angle.UpperLimit,
                }),
                report.Notes,
            }
        );
        ResultOutput.Tell(report.Notes);
    }
}
