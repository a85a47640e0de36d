using HandLab.Clinical.Goniometry;
using HandLab.Clinical.Measures;
using HandLab.Messages;

namespace HandLab.Server.Assessments;

/// <summary>An assessment's caveats, as they stand after the therapists' decisions.</summary>
internal static class ReviewedCaveats
{
    private const string EndsNotSeenCode = "ends-not-seen";

    /// <param name="log">Null if nobody has decided anything.</param>
    public static IReadOnlyList<Message> Of(IReadOnlyList<Message> caveats, IReadOnlyList<Decision>? log)
    {
        if (log is null)
            return caveats;
        var standing = Decision.Standing(log);
        var rejected = standing
            .Values.Where(decision => decision.Kind == DecisionKind.Reject)
            .Select(TitleOf)
            .ToArray();
        Message?[] reviewed =
        [
            .. caveats.Select(caveat => caveat.Code == EndsNotSeenCode ? StillNotSeen(caveat, standing) : caveat),
            rejected is [] ? null : ReviewCodes.ValuesRejected(string.Join(", ", rejected)),
            .. standing.Values.Select(DoubtAboutView),
        ];
        return [.. reviewed.OfType<Message>()];
    }

    /// <summary>The message for each end that the tracker did not see, by the key of its measure.</summary>
    public static ILookup<string, Message> EndsNotSeen(IEnumerable<Message> caveats) =>
        caveats.Where(caveat => caveat.Code == EndsNotSeenCode).SelectMany(caveat => caveat.Parts).ToLookup(KeyOf);

    private static string KeyOf(Message end) =>
        $"{end.Arguments.GetValueOrDefault("joint")}_{end.Arguments.GetValueOrDefault("measure")}";

    private static string TitleOf(Decision decision) =>
        MeasureCatalog.Describe(decision.Joint, decision.Measure, unit: "").Title;

    /// <summary>Leaves out the ends that a therapist has measured; null if that is all of them.</summary>
    private static Message? StillNotSeen(Message caveat, Dictionary<string, Decision> standing)
    {
        Message[] missing =
        [
            .. caveat.Parts.Where(end =>
                standing.GetValueOrDefault(KeyOf(end))?.Kind is not (DecisionKind.Type or DecisionKind.Draw)
            ),
        ];
        return missing is [] ? null : caveat with { Parts = missing };
    }

    private static Message? DoubtAboutView(Decision decision) =>
        decision.Drawing switch
        {
            { ObliquityDegrees: null } => ReviewCodes.DrawnOnUnknownView(TitleOf(decision)),
            { ObliquityDegrees: > Goniometer.ObliqueDegrees and var degrees } => ReviewCodes.DrawnObliquely(
                TitleOf(decision),
                degrees
            ),
            _ => null,
        };
}
