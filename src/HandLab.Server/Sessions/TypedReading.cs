using System.Text.Json.Serialization;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Server.Api;

namespace HandLab.Server.Sessions;

/// <summary>A goniometer's or a dynamometer's reading, or an instrument's score. /measures lists the kinds, with their units.</summary>
public sealed record TypedReading(string Joint, string Measure, [property: JsonRequired] double Value)
{
    /// <summary>What a session of typed readings has in place of a protocol.</summary>
    internal const string Protocol = "typed";

    internal MeasureKind Checked() =>
        MeasureCatalog.Find(Joint, Measure) is not { Typed: var (least, most) } kind
            ? throw RefusalException.Invalid("That measure cannot be typed in. /api/v1/measures lists those that can.")
        : !(Value >= least && Value <= most)
            ? throw RefusalException.Invalid($"{kind.Title} must be from {kind.Format(least)} to {kind.Format(most)}.")
        : kind is { Unit: Units.None, Decimals: 0 } && !double.IsInteger(Value)
            ? throw RefusalException.Invalid($"{kind.Title} must be a whole number.")
        : kind;

    internal static IReadOnlyList<TypedReading> Checked(IReadOnlyList<TypedReading?>? readings) =>
        readings is null or [] || readings.Contains(null)
            ? throw RefusalException.Invalid("Enter at least one reading.")
        : readings.CountBy(reading => reading!.Checked()).FirstOrDefault(entry => entry.Value > 1).Key is { } twice
            ? throw RefusalException.Invalid($"{twice.Title} is given twice.")
        : readings
            .GroupBy(reading => reading!.Checked() is { Unit: Units.Degrees } kind ? kind.Signal : null)
            .FirstOrDefault(ends => ends.Key is not null && ends.Count() == 2 && ends.Sum(end => end!.Value) < 0)
            is { } crossed
            ? throw RefusalException.Invalid(
                $"{string.Join(" and ", crossed.Select(end => end!.Checked().Title))} add up to less than no movement. Only a shortfall from neutral is negative."
            )
        : [.. readings.OfType<TypedReading>()];
}
