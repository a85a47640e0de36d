using System.Globalization;
using System.Text.RegularExpressions;

namespace HandLab.Recordings.Imus;

/// <summary>Times that are written as a clock shows them.</summary>
internal static partial class ClockText
{
    /// <summary>Seconds since 1970 if it has a date that begins with its year; otherwise since midnight, or since the hour. Null for other text.</summary>
    public static double? Parse(string cell)
    {
        var match = MinutesOnly().Match(cell) is { Success: true } brief ? brief : Whole().Match(cell);
        if (!match.Success)
            return null;
        int Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : 0;

        // Some recorders put a colon before the milliseconds, and leave out their leading zeros.
        var digits = Math.Max(match.Groups["fraction"].Length, match.Groups["mark"].Value == ":" ? 3 : 0);
        var hours = match.Groups["half"].Success
            ? Part("hours") % 12 + (match.Groups["half"].Value is "P" or "p" ? 12 : 0)
            : Part("hours");
        var zone = (match.Groups["sign"].Value == "-" ? -60 : 60) * (60 * Part("zoneHours") + Part("zoneMinutes"));
        var days = DateOnly.TryParse(
            $"{Part("year"):0000}-{Part("month"):00}-{Part("day"):00}",
            CultureInfo.InvariantCulture,
            out var date
        )
            ? date.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber
            : 0;
        return 86_400.0 * days
            + 3600 * hours
            + 60 * Part("minutes")
            + Part("seconds")
            - zone
            + Part("fraction") / Math.Pow(10, digits);
    }

    /// <summary>As a spreadsheet saves a time with milliseconds.</summary>
    [GeneratedRegex("^(?<minutes>[0-9]{1,3}):(?<seconds>[0-9]{2})[.,](?<fraction>[0-9]{1,9})$")]
    private static partial Regex MinutesOnly();

    [GeneratedRegex(
        @"(?:(?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})[T _]+|^|[T _])(?<hours>[0-9]{1,2})(?<colon>[:.])(?<minutes>[0-9]{1,2})\k<colon>(?<seconds>[0-9]{1,2})"
            + @"(?:(?<mark>[.,:_])(?<fraction>[0-9]{1,9}))?(?![0-9.])(?: ?(?<half>[AaPp])[Mm])?(?: ?(?<sign>[+-])(?<zoneHours>[0-9]{2}):?(?<zoneMinutes>[0-9]{2}))?"
    )]
    private static partial Regex Whole();
}
