using System.Text.Json.Serialization;
using HandLab.Server.Sessions;

namespace HandLab.Server.Assessments;

public enum DecisionKind
{
    /// <summary>HandLab's value is right. The decision lapses if that value changes.</summary>
    Accept,

    /// <summary>The measure is left without a value.</summary>
    Reject,
    Type,
    Draw,

    /// <summary>Takes back the measure's standing decision. The one before it, if any, stands again.</summary>
    Undo,
}

/// <summary>Three points on one frame, used as a goniometer.</summary>
/// <param name="Points">
/// In the picture's pixels: on the bone nearer the wrist, on the joint, and on the bone beyond.
/// </param>
/// <param name="FlexesClockwise">
/// Bending the joint turns its far bone clockwise in the picture. If it is left out, the fitted hand decides.
/// </param>
public sealed record Drawing(
    [property: JsonRequired] double AtSeconds,
    IReadOnlyList<Pixel?>? Points,
    bool? FlexesClockwise = null
)
{
    /// <summary>
    /// How far the view is from side-on, as HandLab finds it; null if no hand was fitted in that frame.
    /// </summary>
    public double? ObliquityDegrees { get; init; }
}

/// <summary>What a therapist decided about one measure of a session.</summary>
/// <param name="Value">The one that was accepted, typed or drawn, in the measure's unit.</param>
public sealed record Decision(
    string Joint,
    string Measure,
    DecisionKind Kind,
    double? Value,
    string Author,
    DateTimeOffset MadeAt
)
{
    public Drawing? Drawing { get; init; }

    internal string Key => $"{Joint}_{Measure}";

    /// <summary>The latest decision on each measure that has not been undone, by the measure's key.</summary>
    /// <param name="log">Oldest first.</param>
    internal static Dictionary<string, Decision> Standing(IEnumerable<Decision> log)
    {
        List<Decision> kept = [];
        foreach (var decision in log)
        {
            if (decision.Kind == DecisionKind.Undo)
                kept.RemoveAt(kept.FindLastIndex(earlier => earlier.Key == decision.Key));
            else
                kept.Add(decision);
        }

        return kept.GroupBy(decision => decision.Key).ToDictionary(measure => measure.Key, measure => measure.Last());
    }
}
