using System.CommandLine;
using HandLab.Agent.CommandLine;
using HandLab.Kinematics;
using HandLab.Recordings;
using HandLab.Tracking;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Inertial.Paper;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Cli.Commands;

internal static class AnalyzeCommand
{
    private static readonly Option<string> Out = CommonOptions.Out("table");
    private static readonly Option<TrackingMethod> Method = Options.OneOf<TrackingMethod>(
        "--method",
        "paper runs the published method"
    );
    private static readonly Option<bool> Live = new("--live")
    {
        Description = "Give only what the live view would have known",
    };
    private static readonly Option<Sensor[]> Use = Options.ListOf<Sensor>(
        "--use",
        "Which of color, depth and imu to use (default: all that the source has)"
    );

    private enum Sensor
    {
        Color,
        Depth,
        Imu,
    }

    public static Command Create() =>
        new("analyze", "Measure a recording, and write the result as CSV or JSON")
        {
            Wrist(),
            Hand(),
            Imu(),
            SegmentCommand.Create(Method),
        };

    private static Command Wrist()
    {
        var source = new Argument<string>("SOURCE")
        {
            Description =
                "A recording's folder, a video, an MCAP file, a table of forearm and hand IMUs, or a marker file",
        };
        var side = CommonOptions.Side();
        var clicks = new Option<string>("--clicks")
        {
            Description = "JSON of each sticker's pixel in the first frame (default: found automatically)",
            HelpName = "FILE",
        };
        var color = new Option<string>("--color")
        {
            Description = "The stickers' colour (default: found automatically)",
            HelpName = "RRGGBB",
        };
        var length = CommonOptions.PalmLength;

        Command command = new(
            "wrist",
            "Wrist angles from six stickers, from forearm and hand IMUs, from both fused, or from a laboratory's markers"
        )
        {
            source,
            side,
            clicks,
            color,
            length,
            Out,
            Method,
            Live,
            Use,
        };
        Array.ForEach([.. MarkerOptions.All, .. ImuOptions.All], command.Add);
        FileResult FromMarkers(ParseResult parsed, Tracking.MotionLab.MarkerRoles roles) =>
            CommonOptions.FirstGiven(parsed, clicks, color, length, Method, Live, Use) is { } given
                ? throw new BadInputException($"{given.Name} does not apply to a marker file. Leave it out.")
                : FileAnalysis.Wrist(parsed.GetRequiredValue(source), roles, parsed.GetValue(side));
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(parsed, () =>
                    MarkerOptions.Roles(parsed) is { } roles
                        ? FromMarkers(parsed, roles)
                        : FileAnalysis.Wrist(
                            parsed.GetRequiredValue(source),
                            OptionsOf(parsed, parsed.GetValue(side)) with
                            {
                                Clicks = parsed.GetValue(clicks) is { } path ? ClicksFile.Read(path) : null,
                                StickerColor = parsed.GetValue(color) is { } hex ? ToColor(hex) : null,
                                PalmLength = CommonOptions.PalmLengthOf(parsed),
                            },
                            smooth: !parsed.GetValue(Live),
                            cancellation
                        )
                )
        );
        return command;
    }

    private static Command Hand()
    {
        var source = new Argument<string>("SOURCE") { Description = "A recording's folder, a video or an MCAP file" };
        var side = CommonOptions.Side();
        var stills = new Option<bool>("--stills")
        {
            Description = "SOURCE is a folder of unrelated photographs: a row for each, in name order",
        };
        var mirrored = new Option<bool>("--mirrored")
        {
            Description = "The pictures are mirror images. It decides between two hands; one alone is recognised",
        };
        Command command = new("hand", "Finger angles of a bare hand")
        {
            source,
            side,
            stills,
            mirrored,
            Out,
            Method,
            Live,
            Use,
            PriorCommand.Prior,
            PriorCommand.Model,
        };
        command.SetAction((parsed, cancellation) => RunAsync(parsed, () =>
                {
                    var (path, progress) = (parsed.GetRequiredValue(source), new ProgressLine());
                    var options = PriorCommand.Apply(
                        parsed,
                        OptionsOf(parsed, parsed.GetValue(side)) with
                        {
                            IsMirrored = parsed.GetValue(mirrored),
                        }
                    );
                    return parsed.GetValue(stills)
                        ? FileAnalysis.Stills(path, options, progress.Report, cancellation)
                        : FileAnalysis.Hand(
                            path,
                            options,
                            smooth: !parsed.GetValue(Live),
                            progress.Report,
                            cancellation
                        );
                }));
        return command;
    }

    private static Command Imu()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description =
                "A table of both sensors; or sensor 1's export and then sensor 2's, each as its files or their folder",
            Arity = ArgumentArity.OneOrMore,
        };
        var tap = new Option<bool>("--sync-by-tap")
        {
            Description = "The files have clocks of their own: tie them together by a knock that both sensors felt",
        };
        var updates = Options.OneOf<PaperUpdates>("--updates", "With --method paper, which sensors correct the filter");
        Command command = new("imu", "The orientation of sensor 2 relative to sensor 1")
        {
            files,
            tap,
            updates,
            Out,
            Method,
            Live,
            Use,
        };
        Array.ForEach(ImuOptions.All, command.Add);
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(parsed, () =>
                    PairAnalysis.Run(
                        parsed.GetRequiredValue(files),
                        parsed.GetValue(tap),
                        OptionsOf(parsed, Side.Right) with
                        {
                            PaperUpdates = parsed.GetValue(updates),
                        },
                        smooth: !parsed.GetValue(Live),
                        cancellation
                    )
                )
        );
        return command;
    }

    private static TrackingOptions OptionsOf(ParseResult parsed, Side side)
    {
        var used = parsed.GetValue(Use) is { Length: > 0 } chosen ? chosen : Enum.GetValues<Sensor>();
        return new(side)
        {
            Method = parsed.GetValue(Method),
            UseCamera = used.Contains(Sensor.Color),
            UseDepth = used.Contains(Sensor.Depth),
            UseImus = used.Contains(Sensor.Imu),
            ImuHints = ImuOptions.Hints(parsed),
        };
    }

    private static Task RunAsync(ParseResult parsed, Func<FileResult> analyze) =>
        Task.Run(() =>
        {
            var inputs = parsed
                .CommandResult.Children.Where(child => child != parsed.GetResult(Out))
                .SelectMany(child => child.Tokens)
                .Select(token => token.Value);
            using var output = new ResultOutput(parsed.GetValue(Out), inputs.Where(Path.Exists));
            var (table, notes) = analyze();
            output.Write(table.WriteCsv);
            ResultOutput.Tell(notes);
        });

    private static StickerColor ToColor(string hex) =>
        StickerColor.Parse(hex) is { IsTrackable: true } color
            ? color
            : throw new BadInputException(
                $"--color: \"{hex}\" must be a strong colour that is unlike skin, written as RRGGBB."
            );
}
