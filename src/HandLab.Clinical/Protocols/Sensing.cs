using HandLab.Recordings.Streams;

namespace HandLab.Clinical.Protocols;

/// <summary>The ways in which a hand can be followed.</summary>
[Flags]
internal enum Sensing
{
    Stickers = 1,
    BareHand = 2,
    WristImus = 4,
    FingerImus = 8,
    Markers = 16,
    Camera = Stickers | BareHand,
    Any = Camera | WristImus | FingerImus | Markers,
}

internal static class Sensings
{
    private static readonly (Sensing Way, string Words)[] Ways =
    [
        (Sensing.Stickers, "a camera with stickers"),
        (Sensing.BareHand, "a camera with a bare hand"),
        (Sensing.WristImus, "motion sensors on the forearm and hand"),
        (Sensing.FingerImus, "motion sensors on the hand and a fingertip"),
        (Sensing.Markers, "a motion laboratory's markers"),
    ];

    public static Sensing Of(IReadOnlyList<string> streams)
    {
        var places = streams.Select(StreamNames.PlaceOf).ToArray();
        var hasHand = places.Contains(ImuPlace.Hand);
        return (streams.Contains(StreamNames.Color) ? Sensing.Camera : 0)
            | (hasHand && places.Contains(ImuPlace.Forearm) ? Sensing.WristImus : 0)
            | (hasHand && places.Any(place => place > ImuPlace.Hand) ? Sensing.FingerImus : 0);
    }

    public static string[] Each(this Sensing sensing) =>
        [.. Ways.Where(entry => sensing.HasFlag(entry.Way)).Select(entry => entry.Words)];

    public static string Describe(this Sensing sensing) =>
        sensing.Each() is [.. { Length: > 0 } first, var last]
            ? $"{string.Join(", ", first)} or {last}"
            : sensing.Each()[0];
}
