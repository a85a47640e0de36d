using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Messages;
using HandLab.Recordings;
using HandLab.Recordings.Streams;
using HandLab.Tracking;

namespace HandLab.Clinical.Protocols;

/// <summary>A named part of a recording, such as a repetition, a halt or a phase.</summary>
public sealed record Episode(string Name, double From, double Until)
{
    public const string Repetition = "repetition",
        Halt = "halt";

    internal static Episode Of(string name, double from, double until) =>
        new(name, Math.Round(from, 3), Math.Round(until, 3));
}

/// <summary>What some measurements mean together, as it would be written in the notes.</summary>
public sealed record Statement(string Label, string Value, string? Remark = null);

/// <summary>How the hand is held at the start, and so how the model hand is shown.</summary>
public enum Bearing
{
    Upright,
    ThumbUp,
    PalmDown,
}

/// <summary>What a protocol made of a recording.</summary>
internal sealed record Scorecard(IReadOnlyList<Finding> Findings)
{
    public IReadOnlyList<Episode> Episodes { get; init; } = [];

    public IReadOnlyList<Message> Caveats { get; init; } = [];
}

/// <summary>An assessment: how it is set up and guided, and how it is scored. Each subclass in this project is offered by itself.</summary>
internal abstract class Protocol
{
    public static IReadOnlyList<Protocol> All { get; } =
    [
        .. typeof(Protocol)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Protocol)) && !type.IsAbstract)
            .Select(type => (Protocol)Activator.CreateInstance(type)!)
            .OrderBy(protocol => protocol.Order),
    ];

    /// <summary>As stored, and as typed after --protocol.</summary>
    public abstract string Name { get; }

    public abstract string Title { get; }

    /// <summary>What it measures, in a few words.</summary>
    public abstract string Purpose { get; }

    /// <summary>How to place the patient and the sensors.</summary>
    public abstract Message Setup { get; }

    /// <summary>Any one of these is enough.</summary>
    public abstract Sensing ServedBy { get; }

    public abstract IReadOnlyList<Step> Steps { get; }

    /// <summary>How many steps a complete session has.</summary>
    public int RequiredStepCount => Steps.Count(step => !step.IsOptional);

    /// <summary>Its place in the list.</summary>
    public virtual int Order => 50;

    public virtual Bearing Bearing => Bearing.Upright;

    public virtual bool MayBePassive => false;

    /// <summary>Those that it adds to the ranges of angles.</summary>
    public virtual IEnumerable<MeasureKind> Measures => [];

    /// <summary>The signals that are kept for the review and the plots, the most telling first.</summary>
    public abstract IEnumerable<string> Shows { get; }

    /// <summary>What to do if the sensors worked and still nothing could be scored.</summary>
    public virtual Message NothingFound => FailureCodes.TooLittleTracked;

    /// <summary>Those that a therapist may leave untested.</summary>
    public IEnumerable<string> Movements =>
        Steps
            .Where(step => step is { Goal: Hold, IsOptional: false } && MayBePassive)
            .Select(step => step.Movement)
            .Distinct();

    public static Protocol? Find(string? name) =>
        All.FirstOrDefault(protocol =>
            protocol.Name.Equals(name?.Trim().Replace('_', '-'), StringComparison.OrdinalIgnoreCase)
        );

    public static Protocol Named(string? name) =>
        Find(name)
        ?? throw new BadInputException(
            $"There is no protocol of that name. Choose one of {string.Join(", ", All.Select(protocol => protocol.Name))}."
        );

    public abstract Scorecard Score(Motion motion);

    /// <summary>The movements without which a measure means nothing.</summary>
    public virtual string[] RestsOn(MeasureKind kind) => [];

    public virtual IEnumerable<Statement> Interpret(IReadOnlyList<Finding> findings, bool isPassive) => [];

    public bool CanUse(IReadOnlyList<string> streams) => (ServedBy & Sensings.Of(streams)) != 0;

    /// <summary>Whether a session may be scored by it. Free movement takes any sensors, so that whatever they send can be recorded.</summary>
    public bool Accepts(IReadOnlyList<string> streams, bool hasMarkers) =>
        hasMarkers ? ServedBy.HasFlag(Sensing.Markers) : Name == AssessmentPlan.Free || CanUse(streams);

    public string DescribeNeeds() => $"{Title} needs {ServedBy.Describe()}.";

    public bool UsesCamera(IReadOnlyList<string> streams) =>
        (ServedBy & Sensing.Camera) != 0 && streams.Contains(StreamNames.Color);

    /// <summary>The findings on some of a bare hand's angles, with the warnings that they need.</summary>
    private protected static Scorecard OfDigits(
        Motion motion,
        IEnumerable<AngleKind> angles,
        IReadOnlyList<Finding> findings
    )
    {
        List<Message> caveats = [.. HeldEnds.Caveats(motion, angles)];
        if (findings.Any(finding => finding.Method.LacksDepth))
            caveats.Add(CautionCodes.DigitsWithoutDepth);
        if (motion.Plan.IsPassive && findings.Count > 0)
            caveats.Add(CautionCodes.PassiveByCamera);
        return new(findings) { Caveats = caveats };
    }

    private protected static Finding? Find(IEnumerable<Finding> findings, string joint, string measure) =>
        findings.FirstOrDefault(finding => finding.Kind.Joint == joint && finding.Kind.Measure == measure);
}
