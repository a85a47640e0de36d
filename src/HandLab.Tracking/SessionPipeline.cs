using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Media;
using HandLab.Tracking.Stickers;

namespace HandLab.Tracking;

/// <summary>Everything that was tracked in one recording.</summary>
/// <param name="Wrist">Null without a camera.</param>
internal sealed record SessionResult(WristTrack? Wrist, IReadOnlyList<JointTrack> Joints, InputFaults Faults)
{
    public const string NoJointAdvice = "An angle needs a sensor on each side of a joint: forearm and hand, or hand and a fingertip.";

    public IEnumerable<string> Caveats() =>
    [
        .. Wrist?.Caveats ?? [],
        .. Joints.Take(1).Select(_ => "The sensors are not aligned to the hand, so they give the whole bend from the starting pose, not its direction."),
    ];

    public IEnumerable<AngleSeries> Angles() => [.. Wrist is { Failure: null } ? Wrist.Angles() : [], .. Joints.SelectMany(joint => joint.Angles())];
}

/// <summary>Screens a source's readings and hands them to its trackers. The live view, the analysis and the command line all run this.</summary>
internal sealed class SessionPipeline
{
    // Under half a frame at 30 fps.
    private const double DepthPairingSeconds = 0.015;

    private readonly Dictionary<string, StreamClock> _clocks = [];
    private readonly TrackingOptions _options;
    private Reading? _depth;

    /// <param name="keepsHistory">Needed for <see cref="Finish"/>. Without it, memory does not grow with time.</param>
    public SessionPipeline(SourceInfo source, TrackingOptions options, bool keepsHistory)
    {
        _options = options;
        Wrist = source.HasColor && options.UseCamera ? new(source, options, keepsHistory) : null;
        Joints = options.UseImus ? [.. Joint.Among([.. source.ImuPlaces]).Select(joint => new JointPipeline(joint, keepsHistory))] : [];
    }

    public WristPipeline? Wrist { get; }
    public IReadOnlyList<JointPipeline> Joints { get; }
    public InputFaults Faults { get; private set; } = new();

    /// <summary>Runs a whole recording.</summary>
    /// <param name="smooth">False gives only what the live view would have known.</param>
    public static SessionResult Analyze(IReadingSource source, TrackingOptions options, bool smooth, CancellationToken cancellation = default)
    {
        var pipeline = new SessionPipeline(source.Info, options, keepsHistory: true);
        var video = source as VideoRecording;
        foreach (var frame in video is not null && pipeline.Wrist is not null ? video.Frames(options.UseDepth) : [])
        {
            using (frame)
                pipeline.Add(frame);
            cancellation.ThrowIfCancellationRequested();
        }

        foreach (var reading in video?.ImuReadings() ?? source.Read())
        {
            pipeline.Add(reading);
            cancellation.ThrowIfCancellationRequested();
        }

        return pipeline.Finish(smooth);
    }

    /// <summary>A colour frame gives its result at once. Joints report through their events.</summary>
    public WristSample? Add(Reading reading)
    {
        if (StreamNames.PlaceOf(reading.Stream) is { } place)
        {
            AddImu(place, reading);
        }
        else if (reading.Stream == StreamNames.Depth)
        {
            _depth = _options.UseDepth ? reading : null;
        }
        else if (Wrist is not null)
        {
            var depth = _depth is not null && Math.Abs(_depth.Time - reading.Time) < DepthPairingSeconds ? _depth.Payload : null;
            using var frame = CameraFrame.FromJpeg(reading.Time, reading.Payload, depth);
            return Add(frame);
        }

        return null;
    }

    public SessionResult Finish(bool smooth) => new(Wrist?.Finish(smooth), [.. Joints.Select(joint => joint.Finish())], Faults);

    private WristSample? Add(CameraFrame frame)
    {
        if (Admit(StreamNames.Color, frame.Time) is not { } time)
            return Wrist?.Skip(frame.Time, WristStatus.BadTimestamp);
        var sample = frame.Color is null ? Wrist?.Skip(time, WristStatus.CorruptFrame) : Wrist?.Add(time, frame.Color, frame.Depth);
        if (sample?.Status == WristStatus.CorruptFrame || frame.DepthIsCorrupt)
            Faults = Faults with { CorruptFrames = Faults.CorruptFrames + 1 };
        return sample;
    }

    private void AddImu(ImuPlace place, Reading reading)
    {
        var (sample, time) = (ImuSample.From(reading), Admit(reading.Stream, reading.Time));
        var status = time is null ? JointStatus.BadTimestamp : sample.IsPlausible ? JointStatus.Tracked : JointStatus.InvalidSample;
        if (status == JointStatus.InvalidSample)
            Faults = Faults with { InvalidSamples = Faults.InvalidSamples + 1 };
        for (var joint = 0; joint < Joints.Count; joint++)
            Joints[joint].Add(place, sample with { Time = time ?? sample.Time }, status);
    }

    private double? Admit(string stream, double deviceTime)
    {
        if (!_clocks.TryGetValue(stream, out var clock))
            _clocks[stream] = clock = new();
        var time = clock.Admit(deviceTime);
        if (time is null)
            Faults = Faults with { BadTimestamps = Faults.BadTimestamps + 1 };
        return time;
    }
}
