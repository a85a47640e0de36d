using System.Text.Json;

namespace HandLab.Tracking;

internal static class StatusText
{
    /// <summary>A status as result tables spell it, such as corrupt_frame.</summary>
    public static string Of<T>(T status)
        where T : struct, Enum => Names<T>.Table[status];

    private static class Names<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Table = Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
    }
}
