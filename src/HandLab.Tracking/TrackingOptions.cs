using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Wrist;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Prior;
using HandLab.Tracking.Inertial.Calibration;
using HandLab.Tracking.Inertial.Paper;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Tracking;

internal enum TrackingMethod
{
    Default,

    /// <summary>The published method, as published.</summary>
    Paper,
}

internal enum PipelineMode
{
    /// <summary>Results as the samples come. Memory does not grow with time.</summary>
    Live,

    /// <summary>The same results, kept for the end.</summary>
    LiveKept,

    /// <summary>Smoothed over the whole recording.</summary>
    Final,
}

/// <summary>What a result depends on besides the recording.</summary>
internal sealed record TrackingOptions(Side Side)
{
    public TrackingMethod Method { get; init; }
    public bool UseCamera { get; init; } = true;
    public bool UseDepth { get; init; } = true;
    public bool UseImus { get; init; } = true;

    /// <summary>False when two sensors are just two sensors, and not known to be a forearm and a hand.</summary>
    public bool MeasuresWrist { get; init; } = true;

    /// <summary>The camera follows a bare hand's fingers instead of stickers.</summary>
    public bool MeasuresFingers { get; init; }

    /// <summary>The pictures are mirror images, as a phone's front camera may save them.</summary>
    public bool IsMirrored { get; init; }

    /// <summary>The side that the patient's hand should show in the pictures.</summary>
    public Side ExpectedSide => IsMirrored ? Side.Opposite() : Side;

    /// <summary>For a patient who could not start in the neutral pose.</summary>
    public WristAngles WristAtStart { get; init; }

    public WristZero WristZero => new(Side, WristAtStart);

    /// <summary>The patient's hand as measured earlier. Null starts from a typical one.</summary>
    public HandProfile? Profile { get; init; }

    /// <summary>The same for the stickers.</summary>
    public PalmProfile? PalmProfile { get; init; }

    public Fingers.FingerTuning FingerTuning { get; init; } = new();

    /// <summary>
    /// Whether a moment, in seconds from the first frame, is to be scored. Only such moments are fitted as holds.
    /// </summary>
    public Func<double, bool> Counts { get; init; } = _ => true;

    /// <summary>Null tries blue, then the other common colours.</summary>
    public StickerColor? StickerColor { get; init; }

    /// <summary>The six stickers' pixels in the first frame, in the order of <see cref="Sticker"/>. Null finds them.</summary>
    public IReadOnlyList<Vec2>? Clicks { get; init; }

    /// <summary>For clicks made on an earlier picture: if the hand has shifted since, the stickers are found automatically.</summary>
    public bool ClicksMayMiss { get; init; }

    /// <summary>Metres from the wrist sticker to the middle knuckle's, which gives a camera without depth its scale.</summary>
    public double? PalmLength { get; init; }

    public double? KnownPalmLength => PalmLength ?? (PalmProfile is { HasScale: true } known ? known.Length : null);

    public IReadOnlyDictionary<ImuPlace, SensorCalibration> Calibrations { get; init; } =
        new Dictionary<ImuPlace, SensorCalibration>();

    /// <summary>How each aligned sensor sits on its segment, whose X is distal and Z dorsal.</summary>
    public IReadOnlyDictionary<ImuPlace, Rotation> SegmentFromSensor { get; init; } =
        new Dictionary<ImuPlace, Rotation>();

    /// <summary>For reading a user's IMU exports.</summary>
    public Recordings.Imus.ImuHints ImuHints { get; init; } = new();

    public PaperUpdates PaperUpdates { get; init; }

    /// <summary>For the paper's finger tracker. Null is the shipped one, of a healthy hand.</summary>
    public ArticulationPrior? Prior { get; init; }

    /// <summary>How the paper's finger tracker draws the hand.</summary>
    public HandSurface Surface { get; init; }

    /// <summary>Told how many frames are done, after each. No result depends on it.</summary>
    public Action<int>? Progress { get; init; }
}
