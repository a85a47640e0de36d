using System.Globalization;
using System.Text.RegularExpressions;

namespace HandLab.Recordings.Tables;

/// <summary>Numbers as people and spreadsheets spell them.</summary>
internal static partial class NumberText
{
    private static readonly HashSet<string> WordsForMissing = new(StringComparer.OrdinalIgnoreCase)
    {
        "",
        "-",
        "nan",
        "-nan",
        "na",
        "n/a",
        "#n/a",
        "null",
        "none",
        "inf",
        "-inf",
        "+inf",
    };

    /// <summary>The mark that ends most of the numbers. One mark holds for a whole file, so "1,234" is never a guess.</summary>
    public static char DecimalMarkOf(IEnumerable<string> cells) =>
        cells.Sum(cell => Math.Sign(cell.LastIndexOf(',') - cell.LastIndexOf('.'))) > 0 ? ',' : '.';

    /// <summary>NaN for a missing value; null for text that is no number.</summary>
    public static double? Parse(string cell, char decimalMark)
    {
        if (
            decimalMark == '.'
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain)
            && double.IsFinite(plain)
        )
        {
            return plain;
        }

        if (WordsForMissing.Contains(cell))
            return double.NaN;
        var text = cell.Replace('\u2212', '-');
        if (decimalMark == ',')
            text = text.Replace('.', '\'').Replace(',', '.');
        if (GroupedThousands().IsMatch(text))
            text = GroupMarks().Replace(text, "");
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            return null;
        return double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>Such as #N/A or #DIV/0!, which begin as a comment does.</summary>
    public static bool IsSpreadsheetError(string cell) => SpreadsheetError().IsMatch(cell);

    [GeneratedRegex(@"^#(N/A|NV|[A-Z]+(/0)?[!?])$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2}([,'\s]\d{3})+\.\d*$")]
    private static partial Regex GroupedThousands();

    [GeneratedRegex(@"[,'\s]")]
    private static partial Regex GroupMarks();
}
