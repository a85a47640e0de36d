using System.Text.Json.Serialization;
using HandLab.Server.Assessments;

namespace HandLab.Server.Review;

/// <summary>A decision about one measure, as it is asked for.</summary>
/// <param name="Revision">The one that the therapist saw.</param>
/// <param name="DecisionsSeen">How many decisions it had. A later one on the same measure is not overwritten.</param>
public sealed record DecisionInput(
    string? Joint,
    string? Measure,
    [property: JsonRequired] DecisionKind Kind,
    [property: JsonRequired] int Revision,
    [property: JsonRequired] int DecisionsSeen
)
{
    /// <summary>For a typed value, in the measure's unit. An extension that is short of straight is negative.</summary>
    public double? Value { get; init; }

    public Drawing? Drawing { get; init; }

    /// <summary>Needed if the revision is signed. The decision then goes into a new one.</summary>
    public string? Reason { get; init; }
}
