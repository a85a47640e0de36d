namespace HandLab.Server.Api;

internal static class UserText
{
    /// <summary>One line of text, trimmed; null if empty.</summary>
    public static string? Optional(string? text, string field, int longest) => text?.Trim() switch
    {
        null or "" => null,
        { } line when line.Length > longest => throw RefusalException.Invalid($"The {field} is longer than {longest} characters."),
        { } line when line.Any(char.IsControl) => throw RefusalException.Invalid($"The {field} must be one line of ordinary text."),
        var line => line,
    };

    public static string Required(string? text, string field, int longest) =>
        Optional(text, field, longest) ?? throw RefusalException.Invalid($"Enter a {field}.");
}
