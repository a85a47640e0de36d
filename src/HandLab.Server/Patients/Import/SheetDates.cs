using System.Globalization;
using System.Text.RegularExpressions;
using HandLab.Server.Api;

namespace HandLab.Server.Patients.Import;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>Dates as spreadsheets write them.</summary>
internal static partial class SheetDates
{
    private static readonly string[] Named = ["d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy"];

    /// <summary>The order that the cells prove; null if they prove neither, or both.</summary>
    public static DateOrder? Infer(IEnumerable<string> cells) =>
        cells
            .Select(Parts)
            .Select(parts =>
                parts switch
                {
                    (> 12, <= 12, _, _) or (_, _, _, true) => DateOrder.DayFirst,
                    (<= 12, > 12, _, _) => DateOrder.MonthFirst,
                    _ => default(DateOrder?),
                }
            )
            .OfType<DateOrder>()
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : null;

    public static bool DependsOnOrder(string cell) =>
        Parts(cell) is (<= 12 and var first, <= 12 and var second, _, _) && first != second;

    /// <summary>Null for an empty cell.</summary>
    public static DateOnly? Read(string cell, DateOrder? order, string field)
    {
        if (cell.Length == 0)
            return null;
        var day = Time().Replace(cell, "");
        var iso = Parts(day) is var (first, second, year, _)
            ? order == DateOrder.MonthFirst || (order is null && second > 12)
                ? $"{year}-{first}-{second}"
                : $"{year}-{second}-{first}"
            : day.Replace('/', '-').Replace('.', '-');
        return
            DateOnly.TryParseExact(
                iso,
                ["yyyy-M-d", "yyyyMMdd"],
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var date
            )
            || DateOnly.TryParseExact(
                Gaps().Replace(day, " "),
                Named,
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out date
            )
            ? date
            : throw RefusalException.Invalid(
                $"The {field} \"{cell[..Math.Min(cell.Length, 30)]}\" is not a date with a four-digit year. Write it as 1970-01-31."
            );
    }

    /// <summary>Only countries that put the day first write a date with dots.</summary>
    private static (int First, int Second, int Year, bool HasDots)? Parts(string cell) =>
        YearLast().Match(Time().Replace(cell, "")) is { Success: true, Groups: var groups }
            ? (
                int.Parse(groups[1].Value, CultureInfo.InvariantCulture),
                int.Parse(groups[3].Value, CultureInfo.InvariantCulture),
                int.Parse(groups[4].Value, CultureInfo.InvariantCulture),
                groups[2].Value == "."
            )
            : null;

    [GeneratedRegex(@"^([0-9]{1,2})([./-]) ?([0-9]{1,2})\2 ?([0-9]{4})$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"[ T][0-9]{1,2}:[0-9]{2}.*$")]
    private static partial Regex Time();

    [GeneratedRegex(@"[-,. ]+")]
    private static partial Regex Gaps();
}
