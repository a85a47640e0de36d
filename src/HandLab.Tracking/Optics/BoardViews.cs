using HandLab.Recordings.Streams;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.Tracking.Optics;

/// <summary>Collects different views of the checkerboard, each while it is held still: a rolling shutter bends one that moves.</summary>
internal sealed class BoardViews
{
    /// <summary>A few more than a fit needs, in case its checks reject some.</summary>
    public const int Asked = 15;

    private const int Most = 40;
    private const double LookEverySeconds = 0.24;

    // Of the picture's longer side: how far the corners move on average.
    private const double Still = 0.008,
        Different = 0.04;

    private readonly List<Point2f[]> _views = [];
    private double _lookedAt = double.NegativeInfinity;

    public IReadOnlyList<Point2f[]> Views => _views;

    public Size Size { get; private set; }

    /// <summary>The corners at the last look; null if the board was not seen.</summary>
    public Point2f[]? Latest { get; private set; }

    /// <summary>The board is where it has not been yet.</summary>
    public bool IsAtNewView => Latest is { } corners && _views.All(view => Apart(view, corners) > Different);

    /// <summary>False for a reading that was not looked at.</summary>
    public bool Add(Reading reading)
    {
        if (reading.Stream != StreamNames.Color || Math.Abs(reading.Time - _lookedAt) < LookEverySeconds)
            return false;
        using var frame = CameraFrame.FromJpeg(reading.Time, reading.Payload, null);
        if (frame.Color is not { } picture || (_views.Count > 0 && picture.Size() != Size))
            return false;
        var before = Latest;
        (_lookedAt, Size, Latest) = (reading.Time, picture.Size(), Checkerboard.Find(picture));
        if (before is not null && _views.Count < Most && IsAtNewView && Apart(before, Latest!) < Still)
            _views.Add(Latest!);
        return true;
    }

    private double Apart(Point2f[] one, Point2f[] other) =>
        one.Zip(other, (a, b) => a.DistanceTo(b)).Average() / Math.Max(Size.Width, Size.Height);
}
