using HandLab.Clinical.Measures;
using HandLab.Server.Assessments;
using HandLab.Server.Dashboard;

namespace HandLab.Server.Review;

/// <summary>The sentences in which the review of one value describes it.</summary>
internal static class ValueWords
{
    /// <summary>What counts now.</summary>
    public static string Current(ResultCell cell) =>
        cell.Value is { } value ? Amount(cell, value.ToFinding()) : cell.Absence;

    /// <summary>What HandLab itself makes of the measure.</summary>
    public static string Origin(ResultCell cell) =>
        cell switch
        {
            { Offered: { } sum } when sum != cell.Tracked => $"The reviewed joints add up to {Amount(cell, sum)}.",
            { Offered: { } tracked, Value: null, Decision: null } =>
                $"The tracker measured {Amount(cell, tracked)}, but a joint of this finger was rejected or replaced.",
            { Value.IsTracked: true } => "This is the tracker's value.",
            { Offered: { } tracked } => $"The tracker measured {Amount(cell, tracked)}.",
            { NotSeen: not null } => $"The tracker did not see this end of the range well enough. {cell.Advice}",
            _ when SummedEnds.IsSum(cell.Kind) =>
                "It returns once both ends of each of its joints have values that agree with each other.",
            _ => "The tracker gave no value.",
        };

    /// <summary>One line of a measure's history.</summary>
    public static string Past(ResultCell cell, Decision decision)
    {
        var amount = decision.Value is { } value ? $": {Amount(cell, value)}" : "";
        return $"{Wording.Decided(decision)} on {Wording.Moment(decision.MadeAt)}{amount}.";
    }

    private static string Amount(ResultCell cell, Finding finding)
    {
        var bound = finding.Uncertainty is { } uncertainty ? $" (± {cell.Kind.FormatBound(uncertainty)})" : "";
        return Amount(cell, finding.Value) + (finding.IsLowerBound ? " or better" : "") + bound;
    }

    private static string Amount(ResultCell cell, double value)
    {
        var size = cell.Kind.Format(Math.Abs(value));
        if (!cell.IsStraightEndOfDigit || cell.Kind.Measure != "extension" || Math.Abs(value) < 0.5)
            return cell.Kind.Format(value);
        return value < 0 ? $"{size} short of straight" : $"{size} past straight";
    }
}
