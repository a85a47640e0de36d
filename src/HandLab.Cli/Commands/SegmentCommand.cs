using System.CommandLine;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy;
using HandLab.Tracking.Anatomy.Fitting;
using HandLab.Tracking.Anatomy.Paper;

namespace HandLab.Cli.Commands;

internal static class SegmentCommand
{
    private static readonly Argument<string> File = new("FILE")
    {
        Description = $"A marker file: {MarkerFile.Formats}",
    };
    private static readonly Option<string> Proximal = Group("--proximal", "The markers on the body before the segment");
    private static readonly Option<string> Segment = Group(
        "--segment",
        "The markers on the segment: three or more, or two for movement in a plane"
    );
    private static readonly Option<string> Distal = Group("--distal", "The markers on the body after the segment");
    private static readonly Option<string> Model = new("--model")
    {
        Description = "With --method paper, JSON of the markers' distances from the joints",
        HelpName = "FILE",
    };
    private static readonly Option<string> Joints = new("--joints")
    {
        Description = "The proximal and the distal joint, each hinge or ball (default: told from the movement)",
        HelpName = "KIND,KIND",
    };
    private static readonly Option<string> Out = CommonOptions.Out("JSON");

    public static Command Create(Option<TrackingMethod> method)
    {
        Command command = new("segment", "A segment's length from motion-lab markers, as JSON")
        {
            File,
            Proximal,
            Segment,
            Distal,
            Joints,
            method,
            Model,
            Out,
        };
        command.SetAction(
            (parsed, cancellation) => Task.Run(() => Run(parsed, parsed.GetValue(method), cancellation), cancellation)
        );
        return command;
    }

    private static void Run(ParseResult parsed, TrackingMethod method, CancellationToken cancellation)
    {
        var (path, model, joints) = (parsed.GetRequiredValue(File), parsed.GetValue(Model), parsed.GetValue(Joints));
        if (model is not null && method != TrackingMethod.Paper)
            throw new BadInputException("--model belongs to the paper's method. Add --method paper.");
        if (joints is not null && method == TrackingMethod.Paper)
        {
            throw new BadInputException(
                "--joints belongs to the default method: the paper's joints are always hinges. Leave one of the two out."
            );
        }

        using var output = new ResultOutput(
            parsed.GetValue(Out),
            new[] { path, model }.OfType<string>().Where(Path.Exists)
        );
        var request = new SegmentRequest(
            CommonOptions.Words(parsed.GetRequiredValue(Proximal)),
            CommonOptions.Words(parsed.GetRequiredValue(Segment)),
            CommonOptions.Words(parsed.GetRequiredValue(Distal))
        )
        {
            Method = method,
            Model = model is null ? null : PaperModel.Read(model),
            Joints = joints is null ? null : ToKinds(joints),
        };
        var result = SegmentAnalysis.Run(MarkerFile.Read(path), request);
        cancellation.ThrowIfCancellationRequested();
        output.Write(result.WriteJson);
        ResultOutput.Tell(result.Notes);
        if (result.Reason is { } reason)
            Console.Error.WriteLine($"warning: the length cannot be identified. {reason}");
    }

    private static Option<string> Group(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "A,B",
            Required = true,
        };

    private static (JointKind, JointKind) ToKinds(string list) =>
        CommonOptions.Words(list.ToLowerInvariant())
            is [("hinge" or "ball") and var proximal, ("hinge" or "ball") and var distal]
            ? (Enum.Parse<JointKind>(proximal, ignoreCase: true), Enum.Parse<JointKind>(distal, ignoreCase: true))
            : throw new BadInputException($"--joints: \"{list}\" must be two of hinge and ball, as in ball,hinge.");
}
