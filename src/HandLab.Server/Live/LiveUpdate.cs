using HandLab.Clinical.Guidance;
using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Tracking;

namespace HandLab.Server.Live;

/// <summary>A point to draw on the picture, in its pixels.</summary>
/// <param name="Name">A sticker's name, "blob" for a patch of the stickers' colour that has none yet, or a bare hand's joint from "j0" to "j20".</param>
public sealed record LivePoint(string Name, double X, double Y);

/// <summary>An angle's samples since the last update, in degrees. A null value was not observed.</summary>
/// <param name="Times">Seconds since the recording began.</param>
/// <param name="Uncertainty">The latest value's 95% bound.</param>
/// <param name="Minimum">The held range so far.</param>
public sealed record LiveAngle(
    string Key,
    string Joint,
    string Positive,
    string? Negative,
    IReadOnlyList<double> Times,
    IReadOnlyList<double?> Values,
    double? Uncertainty,
    double? Minimum,
    double? Maximum
);

/// <summary>The state of a pair of IMUs.</summary>
/// <param name="Status">As in the status column of "analyze imu".</param>
/// <param name="SigmaG">How differently the two have lately turned, in rad/s; null while one is silent.</param>
/// <param name="SigmaA">The same for acceleration, in m/s².</param>
public sealed record LiveJoint(string Name, string Status, double? SigmaG, double? SigmaA);

/// <summary>A statement about how well the measuring goes, in a therapist's words.</summary>
/// <param name="Level">good, fair or poor.</param>
public sealed record LiveQuality(string Label, string Value, string Level);

/// <summary>What a viewer needs to draw the next moment of a session.</summary>
public sealed record LiveUpdate
{
    /// <summary>Counts up by one, so a gap tells a viewer that it was too slow for some.</summary>
    public long Number { get; init; }

    /// <summary>True before the recording starts.</summary>
    public bool IsPreview { get; init; }

    public double Elapsed { get; init; }
    public byte[]? Jpeg { get; init; }
    public IReadOnlyList<LivePoint> Points { get; init; } = [];
    public IReadOnlyList<LiveAngle> Angles { get; init; } = [];

    /// <summary>The hand's rotation from its starting pose as w, x, y, z, with X distal and Z dorsal. Null while it is not tracked.</summary>
    public IReadOnlyList<double>? Hand { get; init; }

    /// <summary>A bare hand's 21 joints as x, y, z in millimetres from the wrist: distal, radial and dorsal. Null while it is not tracked.</summary>
    public IReadOnlyList<double>? Skeleton { get; init; }

    public IReadOnlyList<LiveJoint> Joints { get; init; } = [];

    /// <summary>The first is the verdict on the whole.</summary>
    public IReadOnlyList<LiveQuality> Quality { get; init; } = [];

    /// <summary>What the therapist should do or know now.</summary>
    public string? Advice
    {
        get => field ?? AdviceCode?.ToString();
        init;
    }

    /// <summary>The same as a code.</summary>
    public Message? AdviceCode { get; init; }

    public InputFaults Faults { get; init; } = new();

    /// <summary>Frames that the live view had no time for. They are in the recording and the final analysis.</summary>
    public int SkippedFrames { get; init; }

    /// <summary>Null unless the protocol has steps.</summary>
    public GuideState? Guide { get; init; }

    /// <summary>What a therapist has just sent the patient.</summary>
    public string? Message { get; init; }

    /// <summary>The moments that have been marked, in seconds.</summary>
    public IReadOnlyList<double> Marks { get; init; } = [];

    internal static double[]? Turn(Rotation? rotation) =>
        rotation is { } turn
            ? Array.ConvertAll([turn.W, turn.Vector.X, turn.Vector.Y, turn.Vector.Z], (double part) =>
                Math.Round(part, 5)
            )
            : null;
}
