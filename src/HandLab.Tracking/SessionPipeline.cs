using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Inertial.Input;
using HandLab.Tracking.Media;
using HandLab.Tracking.Optics;
using HandLab.Tracking.Wrist;

namespace HandLab.Tracking;

/// <summary>Screens a source's readings and hands them to its trackers. The live view, the analysis and the command line all run this.</summary>
internal sealed class SessionPipeline
{
    // Under half a frame at 30 fps.
    private const double DepthPairingSeconds = 0.015;

    private readonly Dictionary<string, StreamClock> _clocks = [];
    private readonly TrackingOptions _options;
    private readonly ImuInput _imus;
    private readonly Lens? _lens;
    private readonly Straightener? _straightener;
    private readonly JointPipeline[] _otherJoints;
    private readonly BlockList<(double Time, double? Speed)>? _handTurning;
    private (int Frames, int Samples) _faults;
    private Reading? _depth;
    private int _frameCount;

    public SessionPipeline(SourceInfo source, TrackingOptions options, PipelineMode mode)
    {
        (_options, _imus) = (options, new(options.UseImus ? source.ImuPlaces : [], options));
        _lens = source.Lens;
        _straightener = source.Lens is { Distorts: true } lens ? new(lens) : null;
        _handTurning = mode == PipelineMode.Live || !options.MeasuresWrist ? null : new();
        Hand =
            options is { MeasuresFingers: true, UseCamera: true } && source.HasColor
                ? new(source, options, mode)
                : null;
        Wrist = new(source, _imus.Places, options with { UseCamera = options.UseCamera && Hand is null }, mode);
        _otherJoints =
        [
            .. Joint
                .Among(_imus.Places)
                .Where(joint => joint != Joint.Wrist)
                .Select(joint => new JointPipeline(joint, options, mode, new())),
        ];
    }

    public WristPipeline Wrist { get; }

    /// <summary>Null unless a camera follows the fingers.</summary>
    public HandPipeline? Hand { get; }
    public IEnumerable<JointPipeline> Joints => Wrist.Joint is { } wrist ? [wrist, .. _otherJoints] : _otherJoints;
    public InputFaults Faults => new(_faults.Frames, _faults.Samples, _clocks.Values.Sum(clock => clock.BadTimestamps));

    /// <summary>Runs a whole recording.</summary>
    /// <param name="smooth">False gives only what the live view would have known.</param>
    public static SessionResult Analyze(
        IReadingSource source,
        TrackingOptions options,
        bool smooth,
        CancellationToken cancellation = default
    )
    {
        var pipeline = new SessionPipeline(source.Info, options, smooth ? PipelineMode.Final : PipelineMode.LiveKept);
        var video = source as VideoRecording;
        using var frames = (
            video is not null && options.UseCamera ? video.Frames(options.UseDepth) : []
        ).GetEnumerator();
        var (timeline, hasFrame) = (new Timeline(), frames.MoveNext());
        void AddFramesUntil(double elapsed)
        {
            for (; hasFrame && frames.Current.Time <= elapsed; hasFrame = frames.MoveNext())
            {
                using var frame = frames.Current;
                cancellation.ThrowIfCancellationRequested();
                pipeline.Add(frame);
            }
        }

        // A video's frames come decoded, and are put among the other readings as they would have arrived.
        foreach (var reading in video?.ImuReadings() ?? source.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (hasFrame)
                AddFramesUntil(timeline.Elapsed(reading));
            pipeline.Add(reading);
        }

        AddFramesUntil(double.PositiveInfinity);
        return pipeline.Finish();
    }

    /// <summary>The sensors whose data cannot be right, each with the likely cause. It takes milliseconds, so ask now and then.</summary>
    public Dictionary<ImuPlace, Message> SensorFaults()
    {
        var faults = _imus.Faults();
        foreach (var joint in faults.Count == 0 ? Joints : [])
        {
            if (joint.Fault() is { } fault)
                faults[joint.Joint.Second] = fault;
        }

        return faults;
    }

    /// <summary>Results come through the events of <see cref="Wrist"/>, <see cref="Hand"/> and <see cref="Joints"/>.</summary>
    public void Add(Reading reading)
    {
        if (StreamNames.PlaceOf(reading.Stream) is { } place)
        {
            if (_options.UseImus)
                Add(place, reading);
        }
        else if (reading.Stream == StreamNames.Depth)
        {
            _depth = _options.UseDepth ? reading : null;
        }
        else if (Wrist.HasCamera || Hand is not null)
        {
            var depth =
                _depth is not null && Math.Abs(_depth.Time - reading.Time) < DepthPairingSeconds
                    ? _depth.Payload
                    : null;
            using var frame = CameraFrame.FromJpeg(reading.Time, reading.Payload, depth);
            Add(frame);
        }
    }

    /// <summary>Notes a frame that there was no time for, so that the next one does not look like a leap of the clock.</summary>
    public void Skip(Reading frame) => Admit(frame.Stream, frame.Time);

    /// <summary>Ends the recording. Nothing may be added afterwards.</summary>
    public SessionResult Finish()
    {
        var faults = SensorFaults();
        var (wrist, wristJoint) = Wrist.Finish(faults.Keys);
        var joints = _otherJoints.Select(joint => joint.Finish()).Prepend(wristJoint).OfType<JointTrack>();
        return new(
            wrist,
            [
                .. joints.Where(track =>
                    !faults.ContainsKey(track.Joint.First) && !faults.ContainsKey(track.Joint.Second)
                ),
            ],
            Faults,
            faults,
            _imus.Motionless
        )
        {
            Lens = _lens,
            Hand = Hand?.Finish(),
            HandTurning = faults.ContainsKey(ImuPlace.Hand) ? [] : [.. _handTurning?.Drain() ?? []],
        };
    }

    private void Add(CameraFrame frame)
    {
        var time = Admit(StreamNames.Color, frame.Time);
        _straightener?.Apply(frame);
        Wrist.Add(frame, time);
        Hand?.Add(frame, time);
        _faults.Frames += (time is not null && frame.Color is null) || frame.DepthIsCorrupt ? 1 : 0;
        _options.Progress?.Invoke(++_frameCount);
    }

    private void Add(ImuPlace place, Reading reading)
    {
        var (raw, time) = (ImuSample.From(reading), Admit(reading.Stream, reading.Time));
        raw = raw with { Time = time ?? raw.Time };
        var screened = time is null ? null : _imus[place].Add(raw);
        var status =
            time is null ? JointStatus.BadTimestamp
            : screened is null ? JointStatus.InvalidSample
            : JointStatus.Tracked;
        _faults.Samples += status == JointStatus.InvalidSample ? 1 : 0;
        var sample = screened ?? new(raw, 0);
        Wrist.Add(place, sample, status);
        if (status == JointStatus.Tracked)
            Hand?.Add(place, sample);
        if (time is not null && place == ImuPlace.Hand)
            _handTurning?.Add((sample.Sample.Time, screened?.Sample.AngularVelocity.Length));
        foreach (var joint in _otherJoints)
            joint.Add(place, sample, status);
    }

    private double? Admit(string stream, double deviceTime)
    {
        if (!_clocks.TryGetValue(stream, out var clock))
            _clocks[stream] = clock = new();
        return clock.Admit(deviceTime);
    }
}
