using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using OpenCvSharp;

namespace HandLab.Server.Live;

/// <summary>One check before a recording starts.</summary>
/// <param name="Advice">What to do about it; null if it passed.</param>
internal sealed record Readiness(LiveQuality Quality, Message? Advice = null)
{
    // Grey levels: the picture's lighter parts, and a highlight that has lost its colour.
    private const int DimLevel = 60,
        BurntLevel = 250;

    // Pixels from the wrist to the middle knuckle. With fewer, a finger is under 8 wide.
    private const double SmallestPalm = 40;

    public static Readiness Passed(string label, string value) => new(new LiveQuality(label, value, Levels.Good));

    public static Readiness Failed(string label, string value, Message advice) =>
        new(new(label, value, Levels.Poor), advice);

    /// <summary>Darkness is judged on the whole picture, so that a dark skin does not count as a dim room.</summary>
    public static Readiness OfLight(Mat picture, IReadOnlyList<Vec2> hand)
    {
        using var small = picture.Resize(new(64, 48), interpolation: InterpolationFlags.Nearest);
        var lighter = small
            .AsSpan<Vec3b>()
            .ToArray()
            .Select(pixel => Math.Max(pixel.Item0, Math.Max(pixel.Item1, pixel.Item2)))
            .Order()
            .ElementAt(64 * 48 * 98 / 100);
        var burnt = hand.Count(point =>
            IsInside(picture, point)
            && picture.At<Vec3b>((int)point.Y, (int)point.X)
                is { Item0: >= BurntLevel, Item1: >= BurntLevel, Item2: >= BurntLevel }
        );
        return lighter < DimLevel ? Failed("Light", "Too dim", AdviceCodes.TooDark)
            : burnt > hand.Count / 3 ? Failed("Light", "Too bright", AdviceCodes.TooBright)
            : Passed("Light", "Good");
    }

    /// <param name="palm">Pixels from the wrist to the middle knuckle.</param>
    public static Readiness OfDistance(Mat picture, IReadOnlyList<Vec2> hand, double palm) =>
        palm < SmallestPalm ? Failed("Distance", "Too far", AdviceCodes.HandTooSmall)
        : palm > 0.45 * Math.Min(picture.Width, picture.Height) || !hand.All(point => IsInside(picture, point))
            ? Failed("Distance", "Too close", AdviceCodes.HandTooClose)
        : Passed("Distance", "Good");

    /// <summary>A sensor at rest reads gravity.</summary>
    public static Readiness OfSensors(SourceInfo source, IReadOnlyList<Reading> readings)
    {
        bool IsSound(ImuPlace place) =>
            readings.Any(reading =>
                reading.Stream == StreamNames.Imu(place)
                && ImuSample.From(reading) is { IsPlausible: true, Acceleration.Length: > 5 and < 15 }
            );
        return
            source.ImuPlaces.Where(place => !IsSound(place)).Select(place => place.Name()).ToArray() is [_, ..] silent
            ? Failed("Sensors", "Not ready", AdviceCodes.SensorsNotReady(string.Join(", ", silent)))
            : Passed("Sensors", "Ready");
    }

    private static bool IsInside(Mat picture, Vec2 point) =>
        point is { X: >= 0, Y: >= 0 } && point.X < picture.Width && point.Y < picture.Height;
}
