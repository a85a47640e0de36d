namespace HandLab.Recordings.Streams;

/// <summary>Where an IMU is worn. The digits' sensors sit on the fingertips.</summary>
internal enum ImuPlace
{
    Forearm,
    Hand,
    Thumb,
    Index,
    Middle,
    Ring,
    Little,
}

/// <summary>The names of streams on the wire, in recordings and in a recording's folder.</summary>
internal static class StreamNames
{
    public const string Color = "color";
    public const string Depth = "depth";

    private static readonly string[] ImuNames = [.. Enum.GetValues<ImuPlace>().Select(place => "imu_" + place.Name())];

    public static IReadOnlyList<string> All { get; } = [Color, Depth, .. ImuNames];

    public static string Name(this ImuPlace place) => place.ToString().ToLowerInvariant();

    public static string Imu(ImuPlace place) => ImuNames[(int)place];

    public static bool HasImus(IEnumerable<string> streams) => streams.Any(ImuNames.Contains);

    public static ImuPlace? PlaceOf(string stream) =>
        Array.IndexOf(ImuNames, stream) is >= 0 and var index ? (ImuPlace)index : null;
}
