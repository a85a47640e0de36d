using System.Globalization;
using System.Text.RegularExpressions;
using HandLab.Recordings.Tables;
using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Which columns of a table hold what.</summary>
internal sealed partial class SheetLayout
{
    private const int MostLabels = 16;

    private SheetLayout(NumberTable table)
    {
        Table = table;
        var units = table.FirstRows is [var first, ..] && table.IsRemark(first) ? first : [];
        ColumnName[] Name(IEnumerable<string> header) =>
            [.. header.Select((text, index) => ColumnName.Parse(text, units.ElementAtOrDefault(index) ?? ""))];
        Names = Name(table.Header);
        if (Triple.Groups(Names).Any(group => group.Length > 3) && table.CellsAbove.Length > 1)
        {
            Names = Name(
                table.Header.Select(
                    (text, index) => $"{table.CellsAbove.Take(index + 1).LastOrDefault(cell => cell.Length > 0)} {text}"
                )
            );
        }

        if (
            Triple
                .Groups(Names)
                .SelectMany(group => group.GroupBy(index => Names[index].Axis))
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
        {
            throw new BadInputException(
                $"{table.Path}, line {table.HeaderLine}: the header has {table.Header[twice.First()]} twice. Keep one, or name each for its sensor."
            );
        }

        Triples = [.. Triple.In(Names)];

        var columns = Enumerable.Range(0, Names.Length).ToLookup(index => Names[index].Quantity);
        int[] clocks = [.. columns[Quantity.Time]];
        Time = clocks
            .Cast<int?>()
            .FirstOrDefault(index =>
                TextFile.NameKey(table.Header[index!.Value]) == "ts" && Names[index.Value].Unit == Unit.Seconds
            );
        IsTidy = Time is not null && Triples.All(triple => triple.Columns.All(index => Names[index].Unit?.Scale == 1));
        (Time, Fraction) = Time is not null ? (Time, null) : SplitClock(clocks) ?? (BestClock(clocks), null);
        Counter = columns[Quantity.Counter]
            .Cast<int?>()
            .FirstOrDefault(index => FirstValues(index!.Value).Distinct().Count() > 1);
        Label = columns[Quantity.Label]
            .Cast<int?>()
            .FirstOrDefault(index =>
                Cells(index!.Value).Distinct().Count() <= Math.Min(MostLabels, Cells(index.Value).Count() / 2)
            );
    }

    public NumberTable Table { get; }
    public ColumnName[] Names { get; }
    public Triple[] Triples { get; }
    public int? Time { get; }

    /// <summary>What a clock in two columns has beyond the whole seconds of <see cref="Time"/>.</summary>
    public int? Fraction { get; }

    public int? Counter { get; }
    public int? Label { get; }

    /// <summary>HandLab's own columns, whose rows and times are kept as they are.</summary>
    public bool IsTidy { get; }

    /// <summary>As a title line states it.</summary>
    public double? StatedRate =>
        Table
            .Title.SkipLast(1)
            .Select(line => Rate().Match(line))
            .Where(match => match.Success)
            .Select(match => double.Parse(match.Groups["rate"].Value.Replace(',', '.'), CultureInfo.InvariantCulture))
            .Distinct()
            .ToArray()
            is [>= 1 and var rate]
            ? rate
            : null;

    /// <summary>Null for a table that holds no accelerometer and no gyroscope.</summary>
    public static SheetLayout? Find(string path, string[]? header)
    {
        var table = header is null
            ? NumberTable.Find(path, cells => Triple.In([.. cells.Select(cell => ColumnName.Parse(cell))]).Any())
            : NumberTable.WithHeader(path, header)
                ?? throw new BadInputException(
                    $"{path}: no line has the {header.Length} numbers that were named as its columns."
                );
        return table is not null && new SheetLayout(table) is { Triples.Length: > 0 } layout ? layout : null;
    }

    /// <summary>Why <see cref="Find"/> gave null.</summary>
    public static BadInputException Refusal(string path)
    {
        if (NumberTable.Find(path, cells => cells.Any(cell => ColumnName.Parse(cell).IsOfImu)) is { } table)
        {
            var some = table.Header.First(cell => ColumnName.Parse(cell).IsOfImu);
            return new(
                $"{path}, line {table.HeaderLine}: the header has {some}, but not that sensor's x, y and z. Export all three axes."
            );
        }

        const string cause = "found no header that names an accelerometer's or a gyroscope's x, y and z.";
        return
            NumberTable.Find(path, cells =>
                cells.Count(cell => NumberText.Parse(cell, '.') is not null || NumberText.Parse(cell, ',') is not null)
                >= 3
            )
                is { HeaderLine: < 10 }
            ? new ImuQuestion(path, ImuGap.Columns, cause)
            : new BadInputException(
                $"{path}: {cause} Export the raw data as CSV or text, unpacked from any archive or workbook."
            );
    }

    public double? Parse(int column, string cell) =>
        Table.Number(cell) ?? (Names[column].Quantity == Quantity.Time ? ClockText.Parse(cell) : null);

    /// <summary>It is written as a clock shows it, and so is read as seconds.</summary>
    public bool IsClockText(int column) =>
        Cells(column).Any(cell => Table.Number(cell) is null && ClockText.Parse(cell) is not null);

    /// <summary>Some recorders put a time before each quantity, whose rows are then not the same moments.</summary>
    public int? ClockOf(Triple triple)
    {
        static int Before(Triple any) => any.Columns.Min() - 1;
        return
            !IsTidy
            && Triples.Length > 1
            && Triples.All(any => Before(any) >= 0 && Names[Before(any)].Quantity == Quantity.Time)
            ? Before(triple)
            : Time;
    }

    /// <summary>A wireless sensor's own clock ticks evenly, and the receiver's does not. Of two even ones, the calendar's is shared with other files.</summary>
    private int? BestClock(int[] clocks) =>
        clocks
            .Where(index => FirstValues(index).Distinct().Count() > 1)
            .OrderByDescending(index => SampleClock.IsEven(FirstValues(index)))
            .ThenByDescending(index => FirstValues(index).Median() > 1e9)
            .ThenByDescending(index => Names[index].Unit is not null)
            .Cast<int?>()
            .FirstOrDefault();

    /// <summary>The fraction starts again exactly where the seconds go up.</summary>
    private (int? Whole, int? Fraction)? SplitClock(int[] clocks) =>
        (
            from whole in clocks
            from part in clocks
            let scale = Names[part].Unit?.Scale
            where scale < 1 && (Names[whole].Unit ?? Unit.Seconds) == Unit.Seconds
            let seconds = FirstValues(whole)
            let fractions = FirstValues(part)
            where
                seconds.Length > 1
                && seconds.All(double.IsInteger)
                && fractions.Max(value => (double?)value) * scale < 1
                && SampleClock
                    .Steps(seconds)
                    .Zip(SampleClock.Steps(fractions))
                    .All(step => (step.First > 0) == (step.Second < 0))
            select ((int?, int?)?)(whole, part)
        ).FirstOrDefault();

    private IEnumerable<string> Cells(int column) =>
        Table.FirstRows.Where(row => column < row.Length && !Table.IsRemark(row)).Select(row => row[column]);

    private double[] FirstValues(int column) =>
        [.. Cells(column).Select(cell => Parse(column, cell) ?? double.NaN).Where(double.IsFinite)];

    [GeneratedRegex(
        @"(?:(?:rate|frequency|\bfs|\bodr)\W*(?<rate>[0-9]+(?:[.,][0-9]+)?)\W*hz|(?:sampl\w*\W*(?:rate|frequency)|rate\W*hz)\W*(?:hz\W*)?(?<rate>[0-9]+(?:[.,][0-9]+)?))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Rate();
}
