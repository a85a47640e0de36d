using HandLab.Kinematics;

namespace HandLab.Server.Api;

internal static class UserText
{
    /// <summary>One line of text, trimmed; null if empty.</summary>
    public static string? Optional(string? text, string field, int longest) =>
        text?.Trim() switch
        {
            null or "" => null,
            { } line when line.Length > longest => throw RefusalException.Invalid(
                $"The {field} is longer than {longest} characters."
            ),
            { } line when line.Any(char.IsControl) => throw RefusalException.Invalid(
                $"The {field} must be one line of ordinary text."
            ),
            var line => line,
        };

    /// <summary>Text that may have several lines.</summary>
    public static string Paragraphs(string? text, string field, int longest)
    {
        var lines = (text ?? "").Trim().Replace('\t', ' ').ReplaceLineEndings("\n");
        Required(lines.Replace('\n', ' '), field, longest);
        return lines;
    }

    /// <summary>A route's or a query's "left" or "right"; null if it is not given.</summary>
    public static Side? Side(string? text) =>
        string.IsNullOrWhiteSpace(text)
            ? null
            : Enum.GetValues<Side>()
                .Cast<Side?>()
                .FirstOrDefault(side => text.Trim().Equals(side?.Name(), StringComparison.OrdinalIgnoreCase))
                ?? throw RefusalException.Invalid("The side is left or right.");

    /// <summary>A day that is not in the future anywhere on earth.</summary>
    public static DateOnly Past(DateOnly day, string field, DateTimeOffset now) =>
        day.Year >= 1900 && day <= DateOnly.FromDateTime(now.UtcDateTime.AddDays(1))
            ? day
            : throw RefusalException.Invalid($"The {field} must lie between 1900 and today.");

    /// <summary>From the start of one of the server's days to the end of another. Null leaves that end open.</summary>
    public static (DateTimeOffset? Start, DateTimeOffset? End) Days(DateOnly? from, DateOnly? to)
    {
        static DateTimeOffset? Midnight(DateOnly? day) =>
            day?.ToDateTime(TimeOnly.MinValue, DateTimeKind.Local).ToUniversalTime();
        return new[] { from, to }.Any(day => day?.Year is < 1900 or > 2200)
            ? throw RefusalException.Invalid("Dates must lie between 1900 and 2200.")
            : (Midnight(from), Midnight(to?.AddDays(1)));
    }

    /// <summary>Each word of a search as a pattern for ILIKE, whose escape is the backslash.</summary>
    public static IEnumerable<string> Patterns(string? search) =>
        (Optional(search, "search", 200) ?? "")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => $"%{word.Replace(@"\", @"\\").Replace("%", @"\%").Replace("_", @"\_")}%");

    public static string Required(string? text, string field, int longest) =>
        Optional(text, field, longest) ?? throw RefusalException.Invalid($"Enter a {field}.");
}
