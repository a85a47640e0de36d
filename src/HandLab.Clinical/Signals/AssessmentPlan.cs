using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Wrist;
using HandLab.Recordings;

namespace HandLab.Clinical.Signals;

/// <summary>A stretch of a recording, in seconds from its start.</summary>
public sealed record Interval(double From, double Until)
{
    internal bool Holds(double time) => time >= From && time <= Until;
}

/// <summary>The wrist's clinical angles when the recording began, in degrees.</summary>
public sealed record StartingAngles(double Flexion = 0, double Ulnar = 0, double Pronation = 0);

/// <summary>What is to be scored in a recording, and what the therapist has corrected.</summary>
public sealed record AssessmentPlan(string Protocol = AssessmentPlan.Free)
{
    public const string Free = "free";

    private const int MostExcluded = 200;

    /// <summary>The therapist moved the joint.</summary>
    public bool IsPassive { get; init; }

    /// <summary>The part that counts; null for all of it.</summary>
    public Interval? Trim { get; init; }

    /// <summary>Repetitions that were excluded, and attempts that were done again.</summary>
    public IReadOnlyList<Interval> Excluded { get; init; } = [];

    /// <summary>For a patient who could not take up the protocol's starting position; null if they did.</summary>
    public StartingAngles? Start { get; init; }

    /// <summary>By a range protocol's movement: true if the patient tried it, however little came of it, and false if it was not tested.</summary>
    public IReadOnlyDictionary<string, bool> Tried { get; init; } = new Dictionary<string, bool>();

    /// <summary>
    /// How many of the required steps the guide had seen done when the recording ended; null if there was no guide.
    /// </summary>
    public int? StepsDone { get; init; }

    internal WristAngles WristAtStart =>
        Start is var (flexion, ulnar, pronation)
            ? new(flexion * Radians.Degree, ulnar * Radians.Degree, pronation * Radians.Degree)
            : default;

    internal Protocols.Protocol Definition => Protocols.Protocol.Named(Protocol);

    internal AssessmentPlan Checked()
    {
        if (IsPassive && !Definition.MayBePassive)
        {
            throw new BadInputException(
                $"{Definition.Title} measures the patient's own movement, so it cannot be passive."
            );
        }

        if (Tried is null || Tried.Keys.Except(Protocols.Protocol.All.SelectMany(protocol => protocol.Movements)).Any())
        {
            throw new BadInputException(
                $"The movements of {Definition.Name} are: {string.Join(", ", Definition.Movements.DefaultIfEmpty("none"))}."
            );
        }

        if (Excluded is not { Count: <= MostExcluded })
            throw new BadInputException($"At most {MostExcluded} stretches can be left out.");
        if (
            Excluded
                .Append(Trim ?? new(0, 1))
                .Any(span => span is not { From: >= 0 } || !(span.Until > span.From && double.IsFinite(span.Until)))
        )
        {
            throw new BadInputException("A stretch must begin at zero seconds or later, and end after it begins.");
        }

        return Start is null or { Flexion: >= -90 and <= 90, Ulnar: >= -60 and <= 60, Pronation: >= -100 and <= 100 }
            ? this with
            {
                Protocol = Definition.Name,
            }
            : throw new BadInputException(
                "The starting flexion must be within ±90°, deviation within ±60° and pronation within ±100°."
            );
    }

    internal bool Counts(double time) => Trim?.Holds(time) != false && !Excluded.Any(span => span.Holds(time));
}
