using HandLab.Messages;
using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Gives each row of a table its time in seconds, from its clock, its counter or its rate.</summary>
/// <param name="clock">The column with the time, if there is one.</param>
internal sealed class SheetClock(SheetLayout layout, int? clock, ImuHints hints, ICollection<Message> notes)
{
    // In a tidy table an odd repeated time is a fault, which the analysis counts. More than this is the recorder's habit.
    private const double HabitualRepeats = 0.1;

    private string Path => layout.Table.Path;

    /// <param name="values">Of a column, for each row.</param>
    public double[] Times(Func<int, double[]> values, int rows)
    {
        var counts =
            layout.Counter is { } column
            && SampleClock.Unwrap(values(column)) is var counter
            && SampleClock.Steps(counter).Count(step => step < 0) <= rows / 100
                ? SampleClock.Spread(counter)
                : null;
        if (clock is not { } index)
            return ByRate(counts, rows);
        var stamps =
            layout.Fraction is { } part && index == layout.Time
                ?
                [
                    .. values(index)
                        .Zip(values(part), (whole, fraction) => whole + fraction * layout.Names[part].Unit!.Scale),
                ]
                : values(index);
        stamps = layout.IsTidy ? stamps : SampleClock.Unwrap(stamps, layout.IsClockText(index));
        var scale = UnitOf(index, stamps).Scale;
        var times = Array.ConvertAll(stamps, stamp => stamp * scale);
        var repeated = SampleClock.ShareRepeated(times);
        if (layout.IsTidy && repeated < HabitualRepeats)
            return WithoutBlanks(times);
        if (SampleClock.Steps(times).Count(step => step < -0.5) > 2 + rows / 2000)
        {
            throw new BadInputException(
                $"{Path}: its clock, \"{layout.Names[index].Text}\", keeps going back. Export one recording, with a clock that counts the seconds too."
            );
        }

        if (counts is not null && SampleClock.ByCounter(times, counts) is { } rebuilt)
        {
            notes.Add(ImportCodes.TimesFromCounter);
            return rebuilt;
        }

        if (repeated > 0)
        {
            notes.Add(counts is null ? ImportCodes.TimesSpreadEvenly : ImportCodes.TimesSpreadByCounter);
        }

        return repeated > 0 ? SampleClock.Spread(times, counts) : times;
    }

    /// <summary>A row with no time repeats its neighbour's, and so is counted and left out like any other bad timestamp.</summary>
    private static double[] WithoutBlanks(double[] times)
    {
        var last = times.FirstOrDefault(double.IsFinite, double.NaN);
        return Array.ConvertAll(times, time => last = double.IsNaN(time) ? last : time);
    }

    private double[] ByRate(double[]? counts, int rows)
    {
        var rate = hints.Rate
            ?? layout.StatedRate
            ?? throw new ImuQuestion(Path, ImuGap.Rate, "has no times, and does not state its sample rate.");
        if (
            counts is not null
            && layout.StatedRate is null
            && SampleClock.Steps(counts).Count(step => step > 1.5) > rows / 3
        )
        {
            notes.Add(ImportCodes.CounterSkips);
            counts = null;
        }

        notes.Add(
            (HasCounter: counts is not null, IsGiven: hints.Rate is not null) switch
            {
                (HasCounter: true, IsGiven: true) => ImportCodes.TimedByCounterAtGivenRate(rate),
                (HasCounter: true, IsGiven: false) => ImportCodes.TimedByCounterAtStatedRate(rate),
                (HasCounter: false, IsGiven: true) => ImportCodes.TimedByOrderAtGivenRate(rate),
                (HasCounter: false, IsGiven: false) => ImportCodes.TimedByOrderAtStatedRate(rate),
            }
        );
        return [.. Enumerable.Range(0, rows).Select(row => (counts?[row] ?? row) / rate)];
    }

    private Unit UnitOf(int column, double[] stamps)
    {
        var name = layout.Names[column];
        if (
            (
                layout.IsClockText(column) || layout.Fraction is not null
                    ? Unit.Seconds
                    : hints.UnitOf(Quantity.Time) ?? name.Unit
            ) is
            { } stated
        )
        {
            // A tidy table's is left to the analysis, which can go on without one faulty sensor.
            return
                layout.IsTidy
                || 1 / (SampleClock.UsualStep(stamps) * stated.Scale) is not ((< 0.5 or > 20_000) and var rate)
                ? stated
                : throw new ImuQuestion(
                    Path,
                    ImuGap.TimeUnit,
                    $"read as {stated.Name}, the column \"{name.Text}\" gives {rate:0.###} samples a second, which is no sensor's rate."
                );
        }

        var (unit, reason) = UnitEvidence.OfTime(
            stamps.Where(double.IsFinite).Median(),
            SampleClock.UsualStep(stamps),
            hints.Rate ?? layout.StatedRate,
            name.Text.Contains("fine", StringComparison.OrdinalIgnoreCase)
        )
            ?? throw new ImuQuestion(
                Path,
                ImuGap.TimeUnit,
                $"the column \"{name.Text}\" has no unit, and its steps do not tell it."
            );
        notes.Add(ImportCodes.TimeUnitInferred(unit.Name, reason));
        return unit;
    }
}
