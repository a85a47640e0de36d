using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Gives each row of a table its time in seconds, from its clock, its counter or its rate.</summary>
internal sealed class SheetClock(SheetLayout layout, ImuHints hints, ICollection<string> notes)
{
    // In a tidy table an odd repeated time is a fault, which the analysis counts. More than this is the recorder's habit.
    private const double HabitualRepeats = 0.1;

    private string Path => layout.Table.Path;

    /// <param name="stamps">Null without such a column, and so the counts.</param>
    public double[] Times(double[]? stamps, double[]? counts, int rows)
    {
        counts = counts is not null && SampleClock.Unwrap(counts) is var counter && SampleClock.Steps(counter).Count(step => step < 0) <= rows / 100 ? SampleClock.Spread(counter) : null;
        if (stamps is null)
            return ByRate(counts, rows);
        stamps = layout.IsTidy ? stamps : SampleClock.Unwrap(stamps, layout.HasTimeOfDay);
        var scale = UnitOf(stamps).Scale;
        var times = Array.ConvertAll(stamps, stamp => stamp * scale);
        var repeated = SampleClock.ShareRepeated(times);
        if (layout.IsTidy && repeated < HabitualRepeats)
            return WithoutBlanks(times);
        if (counts is not null && SampleClock.ByCounter(times, counts) is { } rebuilt)
        {
            notes.Add("The timestamps repeat or are uneven, so the times were rebuilt from the sample counter.");
            return rebuilt;
        }

        if (repeated > 0)
            notes.Add("Some samples share a timestamp. They were spread evenly up to the next one.");
        return repeated > 0 ? SampleClock.Spread(times) : times;
    }

    /// <summary>A row with no time repeats its neighbour's, and so is counted and left out like any other bad timestamp.</summary>
    private static double[] WithoutBlanks(double[] times)
    {
        var last = times.FirstOrDefault(double.IsFinite, double.NaN);
        return Array.ConvertAll(times, time => last = double.IsNaN(time) ? last : time);
    }

    private double[] ByRate(double[]? counts, int rows)
    {
        var rate = hints.Rate ?? layout.StatedRate ?? throw new ImuQuestion(Path, ImuGap.Rate, "has no times, and does not state its sample rate.");
        notes.Add($"There are no timestamps, so the times come from {(counts is null ? "the rows' order" : "the sample counter")} at {rate:0.###} Hz"
            + (hints.Rate is null ? ", as the file states." : ".") + (counts is null ? " A lost sample would go unnoticed." : ""));
        return [.. Enumerable.Range(0, rows).Select(row => (counts?[row] ?? row) / rate)];
    }

    private Unit UnitOf(double[] stamps)
    {
        var name = layout.Names[layout.Time.GetValueOrDefault()];
        if ((layout.HasTimeOfDay ? Unit.Seconds : hints.UnitOf(Quantity.Time) ?? name.Unit) is { } stated)
            return stated;
        var (unit, reason) = UnitEvidence.OfTime(stamps.Where(double.IsFinite).Median(), SampleClock.UsualStep(stamps), hints.Rate ?? layout.StatedRate, name.Words.Contains("fine"))
            ?? throw new ImuQuestion(Path, ImuGap.TimeUnit, $"the column \"{name.Text}\" has no unit, and its steps do not tell it.");
        notes.Add($"Time was read as {unit.Name}: {reason}.");
        return unit;
    }
}
