namespace HandLab.Messages;

/// <summary>A caution, a piece of advice or a prompt: a code with arguments, worded when it is shown.</summary>
/// <remarks>Messages are stored and sent to programs, so a released code keeps its name and its arguments.</remarks>
public sealed record Message
{
    public Message() { }

    internal Message(string code, params ReadOnlySpan<(string Name, string Value)> arguments)
    {
        Code = code;
        Arguments = arguments.ToArray().ToDictionary(argument => argument.Name, argument => argument.Value);
    }

    /// <summary>Such as "hand-seen-in-part".</summary>
    public string Code { get; init; } = "";

    /// <summary>Names, and numbers that are rounded as they are shown and have a decimal point.</summary>
    public IReadOnlyDictionary<string, string> Arguments { get; init; } = new Dictionary<string, string>();

    /// <summary>Messages that are worded inside this one, such as its cause.</summary>
    public IReadOnlyList<Message> Parts { get; init; } = [];

    /// <summary>A note that was stored as a sentence, before notes had codes.</summary>
    internal static Message Verbatim(string text) => new("text", ("text", text));

    /// <summary>The codes that were stored with some notes, or the sentences themselves if there are none.</summary>
    internal static IReadOnlyList<Message> Stored(IReadOnlyList<Message>? codes, IEnumerable<string>? sentences) =>
        codes ?? [.. (sentences ?? []).Select(Verbatim)];

    /// <summary>Whether this message, or one inside it, has the other's code.</summary>
    internal bool Mentions(Message other) => Code == other.Code || Parts.Any(part => part.Mentions(other));

    public bool Equals(Message? other) =>
        other is not null
        && Code == other.Code
        && Arguments.Count == other.Arguments.Count
        && Arguments.All(argument => other.Arguments.GetValueOrDefault(argument.Key) == argument.Value)
        && Parts.SequenceEqual(other.Parts);

    public override int GetHashCode() => Code.GetHashCode(StringComparison.Ordinal);

    /// <summary>In English.</summary>
    public override string ToString() => Phrasebook.English.Word(this);
}
