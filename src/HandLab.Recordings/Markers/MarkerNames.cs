using System.Globalization;

namespace HandLab.Recordings.Markers;

/// <summary>Marker names are users' text. They are made safe once, on reading, so that no writer or message has to escape them.</summary>
internal static class MarkerNames
{
    private const int LongestName = 64;

    /// <summary>Without separators, quotes or invisible characters, and with no start that a spreadsheet takes for a formula.</summary>
    public static string Safe(string name)
    {
        var safe = string.Concat(name.Trim().Take(LongestName).Select(letter => IsUnsafe(letter) ? '_' : letter))
            .Trim();
        return safe is ['=' or '+' or '-' or '@', ..] ? $"_{safe}" : safe;
    }

    public static string[] SafeAndDistinct(IReadOnlyList<string> names, Action<string> warn)
    {
        var safe = names
            .Select((name, index) => Safe(name) is { Length: > 0 } given ? given : $"marker_{index + 1}")
            .ToArray();
        HashSet<string> taken = [.. safe],
            used = [];
        for (var index = 0; index < safe.Length; index++)
        {
            var name = safe[index];
            if (!used.Add(name))
                safe[index] = Enumerable.Range(2, safe.Length).Select(copy => $"{name}_{copy}").First(taken.Add);
        }

        if (safe.Where((name, index) => name != names[index].Trim()).ToArray() is [_, ..] changed)
            warn($"marker names that were empty, repeated or unsafe in a table are now {List(changed, 5)}.");
        if (safe.Any(name => name.Contains('\ufffd')))
            warn("some marker names are not UTF-8, and lost letters. Save the file as UTF-8 to keep them.");
        return safe;
    }

    public static string List(IReadOnlyList<string> names, int most) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most} more" : "");

    private static bool IsUnsafe(char letter) =>
        letter is ',' or ';' or '|' or '"'
        || char.GetUnicodeCategory(letter)
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.Surrogate
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator;
}
