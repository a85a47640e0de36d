namespace HandLab.Messages;

/// <summary>What a reader must know about a therapist's decisions on an assessment's values.</summary>
internal static class ReviewCodes
{
    public static Message ValuesRejected(string titles) => new("values-rejected", ("titles", titles));

    public static Message DrawnObliquely(string title, double degrees) =>
        new("drawn-obliquely", ("title", title), ("degrees", $"{degrees:0}"));

    public static Message DrawnOnUnknownView(string title) => new("drawn-on-unknown-view", ("title", title));
}
