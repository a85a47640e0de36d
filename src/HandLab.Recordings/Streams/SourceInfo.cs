using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using MessagePack;

namespace HandLab.Recordings.Streams;

/// <summary>Where a source's readings come from, so that no result passes a simulation off as a patient.</summary>
public enum SourceKind
{
    Device,
    Replay,
    Simulator,

    /// <summary>A file that a therapist uploaded. Stations never report this, nor the next.</summary>
    Upload,

    /// <summary>Readings that a therapist typed in. There is no recording.</summary>
    Typed,
}

/// <summary>A calibrated lens, in pixels, with pixel centres at whole numbers.</summary>
[MessagePackObject]
public sealed record Lens(
    [property: Key(0)] double Fx,
    [property: Key(1)] double Fy,
    [property: Key(2)] double Cx,
    [property: Key(3)] double Cy
)
{
    /// <summary>With <see cref="K2"/>, the radial distortion: a point at r focal lengths from the centre shows at r (1 + K1 r² + K2 r⁴).</summary>
    [Key(4)]
    public double K1 { get; init; }

    [Key(5)]
    public double K2 { get; init; }

    internal bool IsValid =>
        Fx is >= 50 and < 1e5
        && Fy is >= 50 and < 1e5
        && Cx is > 0 and < Limits.ImageSide
        && Cy is > 0 and < Limits.ImageSide
        && Math.Abs(K1) < 2
        && Math.Abs(K2) < 10;

    internal bool Distorts => K1 != 0 || K2 != 0;

    internal PinholeCamera ToCamera() => new(Fx, Fy, Cx, Cy);

    /// <summary>Where the camera's own picture shows a pixel of the straightened one.</summary>
    internal Vec2 Distort(Vec2 pixel)
    {
        var (x, y) = (pixel.X - Cx, pixel.Y - Cy);
        var squared = x * x / (Fx * Fx) + y * y / (Fy * Fy);
        var stretch = 1 + squared * (K1 + squared * K2);
        return Distorts ? new(Cx + x * stretch, Cy + y * stretch) : pixel;
    }
}

/// <summary>What a source delivers.</summary>
/// <param name="Lens">Null when the camera is not calibrated, or there is none.</param>
/// <param name="DepthUnitMetres">The length of one step of a depth image.</param>
[MessagePackObject]
public sealed record SourceInfo(
    [property: Key(0)] SourceKind Kind,
    [property: Key(1)] IReadOnlyList<string> Streams,
    [property: Key(2)] Lens? Lens = null,
    [property: Key(3)] double DepthUnitMetres = SourceInfo.Millimetre
)
{
    internal const double Millimetre = 0.001;

    /// <summary>The camera and its picture's size. A lens calibration holds only while this stays the same.</summary>
    [Key(4)]
    public string? Camera { get; init; }

    /// <summary>When the readings' time was zero, in seconds since 1970 on the server's clock. Null unless they come from an agent's devices.</summary>
    [Key(5)]
    public double? ZeroUnixSeconds { get; init; }

    /// <summary>What a reader of any result must know about where the readings came from. The server ignores a station's own.</summary>
    [Key(6)]
    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>The same notes as codes. Null in a recording that was made before notes had them.</summary>
    [IgnoreMember]
    public IReadOnlyList<Message>? NoteCodes { get; init; }

    internal IReadOnlyList<Message> Cautions => Message.Stored(NoteCodes, Notes);

    internal SourceInfo Noting(IReadOnlyList<Message>? notes) =>
        this with
        {
            Notes = notes?.Select(note => note.ToString()).ToArray(),
            NoteCodes = notes,
        };

    internal bool HasColor => Streams.Contains(StreamNames.Color);

    internal PinholeCamera CameraFor(int width, int height) => Lens?.ToCamera() ?? PinholeCamera.Typical(width, height);

    internal bool HasDepth => Streams.Contains(StreamNames.Depth);
    internal IEnumerable<ImuPlace> ImuPlaces => Streams.Select(StreamNames.PlaceOf).OfType<ImuPlace>();

    internal bool IsValid =>
        Kind is SourceKind.Device or SourceKind.Replay or SourceKind.Simulator
        && Streams is { Count: > 0 }
        && Streams.Intersect(StreamNames.All).Count() == Streams.Count
        && Lens?.IsValid != false
        && IsValidDepthUnit(DepthUnitMetres)
        && Camera is not { Length: > 300 }
        && double.IsFinite(ZeroUnixSeconds ?? 0);

    internal static bool IsValidDepthUnit(double metres) => metres is >= 1e-6 and <= 0.01;
}
