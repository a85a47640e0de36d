using HandLab.Server.Assessments;

namespace HandLab.Server.History;

/// <summary>Where a trend passes from one version of a method to another. No change is judged across it.</summary>
/// <param name="At">Halfway between the last visit by one version and the first by the other.</param>
public sealed record MethodChange(DateTimeOffset At, int FromVersion, int ToVersion)
{
    internal string Label => $"Method version {ToVersion}";

    /// <summary>Oldest first.</summary>
    /// <param name="values">Of one measure of one hand.</param>
    internal static MethodChange[] Among(IEnumerable<MeasurementView> values) =>
        [
            .. from technique in values
                .OrderBy(value => value.MeasuredAt)
                .GroupBy(value => Tracking.Method.Named(value.Method).Technique)
            from pair in technique.Zip(technique.Skip(1))
            where pair.First.MethodVersion != pair.Second.MethodVersion
            let halfway = pair.First.MeasuredAt + (pair.Second.MeasuredAt - pair.First.MeasuredAt) / 2
            orderby halfway
            select new MethodChange(halfway, pair.First.MethodVersion, pair.Second.MethodVersion),
        ];
}
