using HandLab.Clinical.Measures;
using HandLab.Kinematics;
using HandLab.Server.Assessments;

namespace HandLab.Server.History;

/// <summary>The change from an earlier visit to the latest.</summary>
public sealed record Progress(MeasurementView Since, Change Change);

/// <summary>One hand's values of one measure by one method, oldest first.</summary>
public sealed record TrendLine(Side Side, Kinship Kinship, IReadOnlyList<MeasurementView> Values)
{
    /// <summary>Since the first visit that gave more than a bound, or else the first; null if there has been only one.</summary>
    public Progress? Overall =>
        Values.Count > 1 ? Since(EarlierDays.FirstOrDefault(value => !value.IsLowerBound) ?? Values[0]) : null;

    /// <summary>Since the last visit that is at least four weeks before the latest; null without one.</summary>
    public Progress? Recent =>
        Values.LastOrDefault(value => value.MeasuredAt <= Trend.Before(Values[^1].MeasuredAt, Trend.RecentWeeks))
            is { } earlier
            ? Since(earlier)
            : null;

    /// <summary>Since the last earlier day's visit that was better than the latest by more than the error; null if none was.</summary>
    public Progress? Setback =>
        EarlierDays.Select(Since).LastOrDefault(progress => progress.Change.Verdict == Verdict.Worse);

    internal IEnumerable<MeasurementView> EarlierDays =>
        Values.Where(value => value.MeasuredAt.LocalDateTime.Date < Values[^1].MeasuredAt.LocalDateTime.Date);

    /// <summary>It was measured within four weeks of that moment, or later.</summary>
    internal bool IsCurrentAt(DateTimeOffset moment) =>
        Values[^1].MeasuredAt > moment.AddDays(-0.5 - 7 * Trend.RecentWeeks);

    private Progress Since(MeasurementView earlier) =>
        new(earlier, Change.Between(earlier.ToFinding(), Values[^1].ToFinding()));
}

/// <summary>One measure of one hand over time. Active and passive motion are two trends.</summary>
/// <param name="Goal">Only active motion has one.</param>
/// <param name="Lines">The first is the latest value's. The other hand's are among the rest.</param>
public sealed record Trend(string Joint, string Measure, IReadOnlyList<TrendLine> Lines, double? Goal)
{
    internal const int RecentWeeks = 4;

    public MeasurementView Latest => Lines[0].Values[^1];

    public Progress? Overall => Lines[0].Overall;

    public Progress? Recent => Lines[0].Recent;

    /// <summary>A loss by any method that is still in use. A later visit by another method does not hide it.</summary>
    public Progress? Setback => InUse.Select(line => line.Setback).OfType<Progress>().FirstOrDefault();

    /// <summary>The other hand's latest value by the same method.</summary>
    public MeasurementView? OtherHand =>
        Lines.FirstOrDefault(line => line.Side != Latest.Side && line.Kinship == Lines[0].Kinship)?.Values[^1];

    /// <summary>Where this hand's values pass from one version of a method to another, oldest first.</summary>
    public IReadOnlyList<MethodChange> MethodChanges => MethodChange.Among(OwnLines.SelectMany(line => line.Values));

    /// <summary>This hand's lines. Real and simulated ones are never taken together.</summary>
    internal IEnumerable<TrendLine> OwnLines =>
        Lines.Where(line => line.Side == Latest.Side && line.Kinship.IsSimulated == Lines[0].Kinship.IsSimulated);

    internal MeasureKind Kind => Latest.Kind;

    internal string Title => Dashboard.Wording.Passive(Kind.Title, Latest.IsPassive);

    /// <summary>The line that the patient's verdict reads: the latest that spans more than a day.</summary>
    internal TrendLine? Judged => InUse.FirstOrDefault(line => line.EarlierDays.Any());

    /// <summary>It is short of its aim, and in four weeks has gained less than half of what would count. A slow, steady gain is no stall.</summary>
    internal bool HasStalled =>
        Judged?.Recent?.Change is { Verdict: Verdict.WithinError or Verdict.Worse } change
        && Kind.Gain(change.Difference) < change.Least / 2
        && !HasArrived;

    private IEnumerable<TrendLine> InUse => OwnLines.Where(line => line.IsCurrentAt(Latest.MeasuredAt));

    /// <summary>The goal, or else the other hand, the norm or the scale's end, has been reached, so that no further gain is to be expected.</summary>
    private bool HasArrived =>
        (
            Goal
            ?? OtherHand?.Value
            ?? Kind.Norm?.Value
            ?? (Kind.Better == Better.Lower ? Kind.Typed?.Least : Kind.Typed?.Most)
        )
            is { } aim
        && Kind.Gain(Latest.Value - aim) >= -(Latest.Uncertainty ?? 0);

    /// <summary>Visits on the same weekday count as whole weeks apart, whatever their hours.</summary>
    internal static DateTimeOffset Before(DateTimeOffset moment, int weeks) => moment.AddDays(0.5 - 7 * weeks);

    /// <param name="history">Of both hands, oldest first.</param>
    internal static Trend[] Of(IEnumerable<MeasurementView> history, Side side, IReadOnlyList<GoalView> goals) =>
        [
            .. from measure in history
                .Where(value => !value.IsZeroDoubtful)
                .GroupBy(value => (value.Joint, value.Measure, value.IsPassive))
            where measure.Any(value => value.Side == side)
            let lines = measure
                .GroupBy(value => (value.Side, Kinship: Kinship.Of(value)))
                .Select(line => new TrendLine(line.Key.Side, line.Key.Kinship, [.. line]))
            let goal = goals.FirstOrDefault(goal =>
                !measure.Key.IsPassive
                && (goal.Side, goal.Joint, goal.Measure) == (side, measure.Key.Joint, measure.Key.Measure)
            )
            orderby measure.Key.IsPassive, MeasureCatalog.OrderOf(measure.First().Kind)
            select new Trend(
                measure.Key.Joint,
                measure.Key.Measure,
                [.. lines.OrderBy(line => line.Side != side).ThenByDescending(Currency)],
                goal?.Value
            ),
        ];

    /// <summary>Real before simulated, then the line that was measured last, and of one day's the one with the longest history.</summary>
    private static (bool, DateTime, int) Currency(TrendLine line) =>
        (!line.Kinship.IsSimulated, line.Values[^1].MeasuredAt.LocalDateTime.Date, line.Values.Count);
}
