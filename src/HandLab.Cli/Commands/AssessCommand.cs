using System.CommandLine;
using HandLab.Agent.CommandLine;
using HandLab.Clinical.Assessing;
using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Recordings;

namespace HandLab.Cli.Commands;

internal static class AssessCommand
{
    private static readonly Argument<string> Source = new("SOURCE")
    {
        Description = "A recording's folder, a video, an MCAP file, a table of IMUs or a marker file",
    };
    private static readonly Option<Side> Hand = CommonOptions.Side();
    private static readonly Option<bool> Passive = new("--passive") { Description = "The therapist moved the joint" };
    private static readonly Option<bool> Mirrored = new("--mirrored")
    {
        Description = "The pictures are mirror images",
    };
    private static readonly Option<double?> From = new("--from")
    {
        Description = "Score only what follows this moment",
        HelpName = "SECONDS",
    };
    private static readonly Option<double?> Until = new("--until")
    {
        Description = "Score only what comes before this moment",
        HelpName = "SECONDS",
    };
    private static readonly Option<string> Start = new("--start")
    {
        Description = "The wrist's angles at the start in degrees, if it was not neutral",
        HelpName = "FLEXION,ULNAR,PRONATION",
    };
    private static readonly Option<string> Out = CommonOptions.Out("JSON");

    public static Command Create()
    {
        var names = Protocol.All.Select(protocol => protocol.Name).Where(name => name != HandCalibration.Id);
        var protocol = new Option<string>("--protocol")
        {
            Description = $"One of {string.Join(", ", names)}",
            HelpName = "NAME",
            Required = true,
        };
        Command command = new("assess", "Score a recording by a protocol, as JSON")
        {
            Source,
            protocol,
            Hand,
            Passive,
            Mirrored,
            From,
            Until,
            Start,
            CommonOptions.PalmLength,
            Out,
        };
        Array.ForEach([.. MarkerOptions.All, .. ImuOptions.All], command.Add);
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(() => Run(parsed, parsed.GetRequiredValue(protocol), cancellation), cancellation)
        );
        return command;
    }

    private static void Run(ParseResult parsed, string protocol, CancellationToken cancellation)
    {
        var (path, side) = (parsed.GetRequiredValue(Source), parsed.GetValue(Hand));
        var plan = new AssessmentPlan(protocol)
        {
            IsPassive = parsed.GetValue(Passive),
            Trim = new(parsed.GetValue(From) ?? 0, parsed.GetValue(Until) ?? double.MaxValue),
            Start = parsed.GetValue(Start) is { } angles ? ToStart(angles) : null,
        }.Checked();
        if (plan.Protocol == HandCalibration.Id)
        {
            throw new BadInputException(
                "A hand profile belongs to a patient. Record or upload the calibration in the dashboard."
            );
        }

        using var output = new ResultOutput(parsed.GetValue(Out), new[] { path }.Where(Path.Exists));
        var options = new Tracking.TrackingOptions(side)
        {
            IsMirrored = parsed.GetValue(Mirrored),
            ImuHints = ImuOptions.Hints(parsed),
            PalmLength = CommonOptions.PalmLengthOf(parsed),
        };
        var ((_, _, card), notes) = FileAssessment.Run(
            path,
            plan,
            options,
            MarkerOptions.Roles(parsed),
            new ProgressLine().Report,
            cancellation
        );
        output.WriteJson(
            new
            {
                plan.Protocol,
                Side = side.Name(),
                Passive = plan.IsPassive,
                Repetitions = plan.Definition.Steps.Any(step => step.Goal is Clinical.Guidance.Repeat)
                    ? card.Episodes.Count(episode => episode.Name == Episode.Repetition)
                    : default(int?),
                Summary = plan.Definition.Interpret(card.Findings, plan.IsPassive),
                Measurements = card.Findings.Select(finding => new
                {
                    finding.Kind.Joint,
                    finding.Kind.Measure,
                    finding.Value,
                    finding.Kind.Unit,
                    finding.Uncertainty,
                    AtS = finding.AtSeconds,
                    finding.IsLowerBound,
                    finding.IsZeroDoubtful,
                    Method = finding.Method.Name,
                    finding.MethodVersion,
                }),
                Episodes = card.Episodes.Select(episode => new
                {
                    episode.Name,
                    FromS = episode.From,
                    UntilS = episode.Until,
                }),
                Notes = notes.Select(note => note.ToString()),
                NoteCodes = notes,
            }
        );
        ResultOutput.Tell(notes);
    }

    private static StartingAngles ToStart(string list) =>
        Array.ConvertAll(list.Split(','), word => Recordings.Tables.NumberText.Parse(word.Trim(), '.'))
            is [{ } flexion, { } ulnar, { } pronation]
            ? new(flexion, ulnar, pronation)
            : throw new BadInputException($"--start: \"{list}\" must be three angles, as in 30,0,-20.");
}
