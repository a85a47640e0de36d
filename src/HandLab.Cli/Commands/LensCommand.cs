using System.CommandLine;
using HandLab.Recordings;
using HandLab.Tracking.Media;
using HandLab.Tracking.Optics;

namespace HandLab.Cli.Commands;

internal static class LensCommand
{
    public static Command Create()
    {
        var source = new Argument<string?>("VIDEO")
        {
            Description =
                "The printed checkerboard, held still at different places and slants. Without it, the board to print is written as SVG",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var target = CommonOptions.Out("camera.json");
        Command command = new("calibrate-lens", "Find a camera's lens from a video of a printed checkerboard")
        {
            source,
            target,
        };
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(() => Run(parsed.GetValue(source), parsed.GetValue(target), cancellation), cancellation)
        );
        return command;
    }

    private static void Run(string? path, string? target, CancellationToken cancellation)
    {
        using var output = new ResultOutput(target, new[] { path }.OfType<string>().Where(File.Exists));
        if (path is null)
        {
            output.Write(writer => writer.Write(Checkerboard.Svg));
            return;
        }

        var fit = LensCalibrator.Of(RecordingSource.Open(path), cancellation);
        var lens = fit.Lens ?? throw new BadInputException($"{path}: {fit.Problem}");
        output.WriteJson(
            new
            {
                lens.Fx,
                lens.Fy,
                lens.Cx,
                lens.Cy,
                lens.K1,
                lens.K2,
            }
        );
        ResultOutput.Tell([
            $"From {fit.Views} views, which it fits to {fit.ResidualPixels:0.00} pixels. It holds for this camera at this size and zoom.",
        ]);
    }
}
