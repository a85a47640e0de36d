using System.CommandLine;
using HandLab.Recordings;

namespace HandLab.Agent.CommandLine;

/// <summary>Kinds of option that the agent shares with the other commands.</summary>
internal static class Options
{
    public static Option<DirectoryInfo> DataFolder(string defaultName, string description) =>
        new("--data")
        {
            Description = description,
            HelpName = "DIR",
            DefaultValueFactory = _ => new(PrivateFiles.DefaultFolder(defaultName)),
        };

    /// <summary>An option that takes one of an enumeration's names, in any case.</summary>
    public static Option<T> OneOf<T>(string name, string description)
        where T : struct, Enum =>
        new(name)
        {
            Description = description,
            HelpName = string.Join('|', Enum.GetNames<T>()).ToLowerInvariant(),
            CustomParser = argument => Parse<T>(name, argument.Tokens[0].Value, argument.AddError),
        };

    /// <summary>An option that takes several, separated by commas.</summary>
    public static Option<T[]> ListOf<T>(string name, string description)
        where T : struct, Enum =>
        new(name)
        {
            Description = description,
            HelpName = "A,B",
            CustomParser = argument =>
                [
                    .. argument
                        .Tokens.SelectMany(token => token.Value.Split(','))
                        .Select(word => Parse<T>(name, word, argument.AddError))
                        .Distinct(),
                ],
        };

    public static T Parse<T>(string option, string word, Action<string> fail)
        where T : struct, Enum
    {
        if (!word.Trim().All(char.IsLetter) || !Enum.TryParse(word, ignoreCase: true, out T value))
        {
            fail($"{option}: \"{word}\" is not one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}.");
            return default;
        }

        return value;
    }
}
