using System.Text.Json;
using System.Text.RegularExpressions;

namespace HandLab.Messages;

/// <summary>
/// One language's sentence for each code. In a sentence, {name} stands for an argument, {name|one|many} for the word
/// that suits its number, and {parts} for the messages inside.
/// </summary>
internal sealed partial class Phrasebook(IReadOnlyDictionary<string, string> sentences)
{
    public static Phrasebook English { get; } = Load("en");

    public IReadOnlyDictionary<string, string> Sentences => sentences;

    /// <summary>A code from a newer HandLab is shown as it stands, so that no caution vanishes.</summary>
    public string Word(Message message) =>
        sentences.TryGetValue(message.Code, out var sentence)
            ? Placeholder().Replace(sentence, placeholder => Fill(placeholder, message))
            : message.Code;

    private string Fill(Match placeholder, Message message)
    {
        var name = placeholder.Groups["name"].Value;
        if (name == "parts")
            return string.Join(", ", message.Parts.Select(Word));
        if (!message.Arguments.TryGetValue(name, out var value))
            return placeholder.Value;
        var isPlural = placeholder.Groups["one"].Success;
        return isPlural ? placeholder.Groups[value == "1" ? "one" : "many"].Value : value;
    }

    private static Phrasebook Load(string language)
    {
        using var file = typeof(Phrasebook).Assembly.GetManifestResourceStream($"{language}.json")!;
        return new(JsonSerializer.Deserialize<Dictionary<string, string>>(file)!);
    }

    [GeneratedRegex(@"\{(?<name>\w+)(\|(?<one>[^|}]*)\|(?<many>[^|}]*))?\}")]
    private static partial Regex Placeholder();
}
