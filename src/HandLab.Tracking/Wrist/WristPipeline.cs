using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Fusion;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Inertial.Anatomy;
using HandLab.Tracking.Inertial.Input;
using HandLab.Tracking.Media;
using HandLab.Tracking.Stickers;

namespace HandLab.Tracking.Wrist;

/// <summary>The wrist's angles from whatever the session has: stickers, two IMUs, or both fused.</summary>
internal sealed class WristPipeline
{
    private readonly StickerPipeline? _stickers;
    private readonly InertialWrist _inertial;
    private readonly WristFusion? _fusion;
    private readonly PipelineMode _mode;
    private readonly bool _ignoresForearm,
        _measuresWrist;
    private readonly List<WristSample> _kept = [];

    public WristPipeline(
        SourceInfo source,
        IReadOnlyCollection<ImuPlace> imus,
        TrackingOptions options,
        PipelineMode mode
    )
    {
        var (hasForearm, hasHand) = (imus.Contains(ImuPlace.Forearm), imus.Contains(ImuPlace.Hand));
        (_mode, _inertial, _measuresWrist) = (mode, new(options), options.MeasuresWrist);
        _stickers =
            source.HasColor && options.UseCamera ? new(source, options, keepsHistory: mode != PipelineMode.Live) : null;
        _fusion =
            _stickers is not null && hasHand && options.Method == TrackingMethod.Default
                ? new(options.WristZero, _inertial, hasForearm, isLive: mode != PipelineMode.Final)
                : null;
        _ignoresForearm = hasForearm && _fusion is null;
        Joint =
            hasForearm && hasHand
                ? new(Inertial.Joint.Wrist, options, mode, new() { Anchor = _fusion is null ? null : _fusion.Anchor })
                : null;
        Joint?.Tracked += Add;
    }

    /// <summary>Raised as the samples come, unless the result is to be smoothed.</summary>
    public event Action<WristSample>? Tracked;

    /// <summary>Null unless the forearm and the hand wear sensors.</summary>
    public JointPipeline? Joint { get; }

    public bool HasCamera => _stickers is not null;
    public bool IsMeasured => HasCamera || Joint is not null;

    /// <summary>What to do now, while the stickers have not been found.</summary>
    public Message? Advice => _stickers?.Advice;

    private SensorGeometry Geometry => Joint?.Geometry ?? default;

    /// <param name="time">Null if the frame's timestamp cannot be used.</param>
    public void Add(CameraFrame frame, double? time)
    {
        var sample =
            time is null ? _stickers?.Skip(frame.Time, WristStatus.BadTimestamp)
            : frame.Color is null ? _stickers?.Skip(time.Value, WristStatus.CorruptFrame)
            : _stickers?.Add(time.Value, frame.Color, frame.Depth);
        if (sample is not null && _mode != PipelineMode.Final)
            Publish(_fusion?.Add(sample, Geometry) ?? sample);
    }

    public void Add(ImuPlace place, ScreenedSample sample, JointStatus status)
    {
        if (status == JointStatus.Tracked && place == ImuPlace.Hand)
            _inertial.Add(sample.Sample);
        if (status == JointStatus.Tracked)
            _fusion?.Add(place, sample);
        Joint?.Add(place, sample, status);
        while (_mode != PipelineMode.Final && _fusion?.Tick(Geometry) is { } tick)
            Publish(tick);
    }

    /// <param name="faulty">Sensors whose data cannot be right, and so must not touch the result.</param>
    public (WristTrack? Wrist, JointTrack? Joint) Finish(IReadOnlyCollection<ImuPlace> faulty)
    {
        var joint = new Lazy<JointTrack?>(() => Joint?.Finish());
        var trustsImus = !faulty.Contains(ImuPlace.Forearm) && !faulty.Contains(ImuPlace.Hand);
        var camera = _stickers?.Finish(smooth: _mode == PipelineMode.Final);
        if (camera is { Failure: null })
        {
            var fused =
                _fusion is null || !trustsImus
                    ? camera with
                    {
                        Notes = _ignoresForearm ? [.. camera.Notes, CautionCodes.ForearmSensorIgnored] : camera.Notes,
                    }
                : _mode == PipelineMode.Final ? _fusion.Smooth(camera, () => joint.Value)
                : _fusion.Describe(camera, _kept);
            return (fused with { StartingRoll = trustsImus ? _inertial.StartingRoll : null }, joint.Value);
        }

        if (!_measuresWrist || !trustsImus || camera is { SideIsWrong: true } || joint.Value is not { } track)
            return (camera, joint.Value);
        var inertial = _inertial.Finish(track);
        inertial = camera is null && _mode == PipelineMode.LiveKept ? inertial with { Samples = _kept } : inertial;
        return (
            camera is null
                ? inertial
                : inertial with
                {
                    Notes = [CautionCodes.SensorsAlone(camera.Failure!), .. inertial.Notes],
                },
            track
        );
    }

    private void Add(JointSample joint)
    {
        _fusion?.Add(joint);
        if (!HasCamera && _measuresWrist)
            Publish(_inertial.Describe(joint, Geometry));
    }

    private void Publish(WristSample sample)
    {
        if (_mode == PipelineMode.LiveKept)
            _kept.Add(sample);
        Tracked?.Invoke(sample);
    }
}
