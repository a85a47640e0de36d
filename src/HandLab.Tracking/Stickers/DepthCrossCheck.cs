using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Fitting;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Tracking.Stickers;

/// <summary>
/// Depth that is out of register with the colour picture, in place or in time, gives wrong poses that look sure. It also
/// makes the tracker reject real stickers, so a second tracker runs on colour alone and counts how many it can explain.
/// </summary>
internal sealed class DepthCrossCheck
{
    private const int LeastShortfall = 40;
    private const double LeastShortfallShare = 0.05;

    private int _withDepth,
        _withoutDepth;

    public DepthCrossCheck(PinholeCamera camera, Blob[] named, TrackingOptions options)
    {
        var flat = Flatten(named);
        (FirstMeasured, var pose) = PalmModel.Measure(
            flat,
            options.Side,
            camera,
            options.KnownPalmLength ?? TypicalPalm.Length
        );
        Tracker = new(
            camera,
            FirstMeasured,
            new PalmSurvey(camera, FirstMeasured, options.PalmProfile),
            (Sighting.Of(flat), pose),
            refinesAsItGoes: true
        );
    }

    public PalmTracker Tracker { get; }
    public PalmModel FirstMeasured { get; }

    public static Blob[] Flatten(Blob[] blobs) => [.. blobs.Select(blob => blob with { Depth = double.NaN })];

    /// <summary>True once colour alone has clearly done better.</summary>
    public bool Refutes(double time, Blob[] blobs, PalmEstimate? withDepth)
    {
        _withDepth += withDepth?.Sightings.Count ?? 0;
        _withoutDepth += Tracker.Step(time, Flatten(blobs))?.Fit.Sightings.Count ?? 0;
        return _withoutDepth - _withDepth > Math.Max(LeastShortfall, LeastShortfallShare * _withoutDepth);
    }
}
