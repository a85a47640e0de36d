using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Protocols;
using HandLab.Kinematics;
using HandLab.Messages;
using HandLab.Server.Live;

namespace HandLab.Server.Assessments;

/// <summary>One step, with the posture that shows it on a right hand.</summary>
/// <param name="Hand">As <see cref="LiveUpdate.Hand"/>.</param>
/// <param name="Skeleton">As <see cref="LiveUpdate.Skeleton"/>.</param>
/// <param name="ReachMm">How far the whole arm moves forward.</param>
/// <param name="Repeats">The movement goes back and forth, and is not held.</param>
public sealed record StepView(
    string Name,
    string Prompt,
    IReadOnlyList<double> Hand,
    IReadOnlyList<double> Skeleton,
    double ReachMm,
    bool Repeats
)
{
    public Message? PromptCode { get; init; }

    /// <summary>The posture is held while the forearm turns.</summary>
    public bool Turns { get; init; }

    /// <summary>It is prompted only if the therapist chooses it. Optional steps come after all the others.</summary>
    public bool IsOptional { get; init; }
}

/// <param name="Sensors">Any one of these can serve it.</param>
public sealed record ProtocolView(
    string Name,
    string Title,
    string Purpose,
    string Setup,
    IReadOnlyList<string> Sensors,
    bool MayBePassive,
    Bearing Bearing,
    IReadOnlyList<StepView> Steps
)
{
    public Message? SetupCode { get; init; }
}

/// <param name="CanBeTyped">A therapist may type it in.</param>
public sealed record MeasureView(
    string Joint,
    string Measure,
    string Title,
    string Unit,
    string Group,
    double? Norm,
    string? NormSource,
    bool CanBeTyped
);

/// <summary>What HandLab can assess and measure.</summary>
internal static class ProtocolsApi
{
    private static readonly Lazy<ProtocolView[]> Protocols = new(() => [.. Protocol.All.Select(Describe)]);

    public static RouteGroupBuilder MapProtocols(this RouteGroupBuilder api)
    {
        api.MapGet("/protocols", () => Protocols.Value)
            .WithTags("Assessments")
            .WithSummary("Lists the protocols, with their steps");
        api.MapGet("/measures", () =>
                MeasureCatalog.All.Select(kind => new MeasureView(
                    kind.Joint,
                    kind.Measure,
                    kind.Title,
                    kind.Unit,
                    kind.Group,
                    kind.Norm?.Value,
                    kind.Norm?.Source,
                    kind.Typed is not null
                ))
            )
            .WithTags("Assessments")
            .WithSummary("Lists every kind of measure");
        return api;
    }

    public static ProtocolView Describe(Protocol protocol) =>
        new(
            protocol.Name,
            protocol.Title,
            protocol.Purpose,
            protocol.Setup.ToString(),
            protocol.ServedBy.Each(),
            protocol.MayBePassive,
            protocol.Bearing,
            [.. protocol.Steps.Select(Describe)]
        )
        {
            SetupCode = protocol.Setup,
        };

    private static StepView Describe(Step step) =>
        new(
            step.Name,
            step.Prompt.ToString(),
            LiveUpdate.Turn(step.Posture.Wrist.ToRotation(Side.Right))!,
            [
                .. step
                    .Posture.Joints()
                    .SelectMany(joint => new[] { joint.X, joint.Y, joint.Z })
                    .Select(metres => Math.Round(1000 * metres, 1)),
            ],
            1000 * step.Posture.Reach,
            step.Goal is Repeat
        )
        {
            PromptCode = step.Prompt,
            Turns = step.TurnsTo is not null,
            IsOptional = step.IsOptional,
        };
}
