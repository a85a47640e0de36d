using System.Text;
using HandLab.Server.Api;

namespace HandLab.Server.Patients.Import;

/// <summary>Decodes a spreadsheet's export. Here names matter, so a file that does not say its code page is never guessed at.</summary>
internal static class SheetText
{
    public static IReadOnlyList<(string Name, string Title)> CodePages { get; } =
    [
        ("windows-1252", "Western European"),
        ("windows-1250", "Central European"),
        ("windows-1257", "Baltic"),
        ("windows-1254", "Turkish"),
        ("windows-1251", "Cyrillic"),
        ("windows-1253", "Greek"),
        ("macintosh", "Old Macintosh"),
    ];

    /// <summary>Null if the file is in some code page, and none was given.</summary>
    public static string? Decode(byte[] file, string? codePage)
    {
        if (file is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw RefusalException.Invalid("This is a workbook. Save the sheet as CSV (UTF-8), and choose that file.");
        var chosen =
            string.IsNullOrEmpty(codePage) ? null
            : CodePages.Any(known => known.Name == codePage) ? CodePagesEncodingProvider.Instance.GetEncoding(codePage)
            : throw RefusalException.Invalid(
                $"The encoding must be one of {string.Join(", ", CodePages.Select(known => known.Name))}."
            );
        var encoding = file switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(file) ? Encoding.UTF8 : chosen,
        };
        return encoding?.GetString(file).Trim('\ufeff', '\u001a', '\0');
    }
}
