using System.Reflection;
using System.Text.Json;
using HandLab.Messages;
using HandLab.Tracking;

namespace HandLab.Tests.Messages;

public class MessageTests
{
    /// <summary>One message from each factory, with a value of its own for each argument.</summary>
    private static readonly Message[] Samples =
    [
        .. from type in typeof(Message).Assembly.GetTypes()
        where type.Name.EndsWith("Codes", StringComparison.Ordinal)
        from factory in type.GetMethods(BindingFlags.Public | BindingFlags.Static)
        select (Message)factory.Invoke(null, [.. factory.GetParameters().Select(SampleFor)])!,
    ];

    [Fact]
    public void EveryCodeHasASentenceAndEverySentenceACode() =>
        Assert.Equal(
            Phrasebook.English.Sentences.Keys.Order(),
            Samples.Append(Message.Verbatim("")).Select(message => message.Code).Distinct().Order()
        );

    [Fact]
    public void EverySentenceUsesAllOfItsArgumentsAndNoOthers() => Assert.All(Samples, message =>
        {
            var sentence = message.ToString();
            Assert.DoesNotContain('{', sentence);

            // A missing end names its joint and its measure for programs, and its title for people.
            var worded = message.Arguments.Where(argument => message.Code != "end-not-seen" || argument.Key == "title");
            Assert.All(worded, argument => Assert.Contains(argument.Value, sentence));
            Assert.All(message.Parts, part => Assert.Contains(part.ToString(), sentence));
        });

    [Fact]
    public void AMessageSurvivesBeingStored() =>
        Assert.Equal(Samples, JsonSerializer.Deserialize<Message[]>(JsonSerializer.Serialize(Samples)));

    [Fact]
    public void AnotherPhrasebookWordsTheSameMessage()
    {
        var german = new Phrasebook(
            new Dictionary<string, string>
            {
                ["input-left-out"] = "Ausgelassen: {parts}.",
                ["corrupt-frames"] = "{count} {count|Bild|Bilder}",
            }
        );
        Assert.Equal("Ausgelassen: 1 Bild.", german.Word(new InputFaults(CorruptFrames: 1).Describe()!));
        Assert.Equal("Ausgelassen: 2 Bilder, bad-timestamps.", german.Word(new InputFaults(2, 0, 1).Describe()!));
    }

    [Fact]
    public void AStoredSentenceIsShownAsItWasWritten() =>
        Assert.Equal("{text} {parts}", Assert.Single(Message.Stored(null, ["{text} {parts}"])).ToString());

    [Theory]
    [InlineData("stickers", false)]
    [InlineData("stickers-no-depth+hand-imu", true)]
    [InlineData("stickers-paper-no-depth", true)]
    [InlineData("stickers+imu", false)]
    [InlineData("fingers-no-depth+fingertips", true)]
    [InlineData("fingers-stills", false)]
    [InlineData("fingers-paper", false)]
    [InlineData("imu-unaligned", false)]
    [InlineData("imu-paper", false)]
    [InlineData("markers", false)]
    [InlineData("typed", false)]
    public void AReleasedMethodKeepsItsName(string name, bool lacksDepth) =>
        Assert.Equal((name, lacksDepth), (Method.Named(name).Name, Method.Named(name).LacksDepth));

    private static object SampleFor(ParameterInfo parameter) =>
        parameter.ParameterType switch
        {
            var type when type == typeof(string) => $"<{parameter.Name}>",
            var type when type == typeof(Message) => Message.Verbatim("<cause>"),
            var type when type == typeof(IEnumerable<Message>) => new[] { Message.Verbatim("<part>") },
            var type => Convert.ChangeType(71 + parameter.Position, type, provider: null),
        };
}
