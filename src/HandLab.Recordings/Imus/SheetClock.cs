using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Gives each row of a table its time in seconds, from its clock, its counter or its rate.</summary>
/// <param name="clock">The column with the time, if there is one.</param>
internal sealed class SheetClock(SheetLayout layout, int? clock, ImuHints hints, ICollection<string> notes)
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
            notes.Add("The timestamps are erratic, so the times were rebuilt from the sample counter.");
            return rebuilt;
        }

        if (repeated > 0)
        {
            notes.Add(
                $"Some samples share a timestamp. They were spread {(counts is null ? "evenly" : "by the sample counter")} up to the next one."
            );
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
            notes.Add(
                "The counter skips in so many rows that it is taken to count other packets too. If samples were lost instead, the times are too short."
            );
            counts = null;
        }

        notes.Add(
            $"There are no timestamps, so the times come from {(counts is null ? "the rows' order" : "the sample counter")} at {rate:0.###} Hz"
                + (hints.Rate is null ? ", as the file states." : ".")
                + (counts is null ? " A lost sample would go unnoticed." : "")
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
        notes.Add($"Time was read as {unit.Name}: {reason}.");
        return unit;
    }
}
