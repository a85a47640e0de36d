using HandLab.Clinical.Guidance;
using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Tracking;
using HandLab.Tracking.Stickers.Palm;
using HandLab.Tracking.Wrist;

namespace HandLab.Server.Live;

/// <summary>Runs an assessment's pipeline, and gathers its samples into updates: one a frame, or 30 a second without frames.</summary>
internal sealed class LiveSession : ILiveView
{
    private const double UpdateSeconds = 1 / 30.0,
        LongestWaitSeconds = 0.25,
        StaleSeconds = 0.6;

    private readonly SessionPipeline _pipeline;
    private readonly Side _side;
    private readonly Lens? _lens;
    private readonly Timeline _timeline = new();
    private readonly RateMeter _frameRate = new();
    private readonly AngleTrail[] _wristTrails;
    private readonly JointMonitor[] _joints;
    private readonly FingerMonitor? _fingers;
    private readonly Guide? _guide;
    private Vec3? _restingPlace;
    private WristSample? _wrist;
    private Message? _sensorFault;
    private double _elapsed,
        _updatedAt,
        _wristAt,
        _frameAt,
        _nextCheck = 1;
    private bool _missedFrames;

    public LiveSession(SourceInfo source, TrackingOptions options, Guide? guide)
    {
        (_pipeline, _side, _guide, _lens) = (new(source, options, PipelineMode.Live), options.Side, guide, source.Lens);
        _wristTrails = _pipeline.Wrist.IsMeasured ? [.. AngleKind.OfWrist.Select(kind => new AngleTrail(kind))] : [];
        _joints = [.. _pipeline.Joints.Select(joint => new JointMonitor(joint))];
        _fingers = _pipeline.Hand is { } hand ? new(hand, showsWrist: !_pipeline.Wrist.IsMeasured) : null;
        _pipeline.Wrist.Tracked += Add;
    }

    private bool HasCamera => _pipeline.Wrist.HasCamera || _fingers is not null;

    /// <summary>Reads every IMU sample, and the frames that hold the starting pose.</summary>
    public void CatchUp(IEnumerable<Packet> earlier)
    {
        foreach (var (sequence, reading) in earlier)
        {
            var isSkipped = reading.Stream == StreamNames.Color && sequence >= LiveInbox.ProtectedFrames;
            Add(new LiveItem(reading, IsSkipped: isSkipped));
            _missedFrames |= isSkipped;
        }
    }

    public LiveUpdate? Add(LiveItem item)
    {
        var (reading, depth, isSkipped, isLast) = item;
        _elapsed = Math.Max(_elapsed, _timeline.Elapsed(reading));
        if (isSkipped)
        {
            _pipeline.Skip(reading);

            // The end of a range is held for about this long, so it may have passed unseen.
            _missedFrames |= _elapsed - _frameAt > StaleSeconds;
            return null;
        }

        if (depth is not null)
            _pipeline.Add(depth);
        _pipeline.Add(reading);
        if (reading.Stream == StreamNames.Color)
        {
            _frameAt = _elapsed;
            _frameRate.Add(_elapsed);
            return Describe(reading.Payload);
        }

        var hasFrames = HasCamera && _elapsed - _frameAt < LongestWaitSeconds;
        return _elapsed - _updatedAt >= (isLast && !hasFrames ? UpdateSeconds : LongestWaitSeconds)
            ? Describe(null)
            : null;
    }

    private void Add(WristSample sample)
    {
        if (sample.Status == WristStatus.BadTimestamp)
            return;
        (_wrist, _wristAt) = (sample, _elapsed);
        foreach (var (trail, angle) in _wristTrails.Zip(sample.TrustedAngles))
            trail.Add(sample.Time, angle);
    }

    private LiveUpdate Describe(byte[]? jpeg)
    {
        _updatedAt = _elapsed;
        if (_elapsed >= _nextCheck)
        {
            (_nextCheck, _sensorFault) = (
                2 * _elapsed,
                _pipeline
                    .SensorFaults()
                    .Select(fault => SessionResult.DescribeFault(fault.Key, fault.Value))
                    .FirstOrDefault()
            );
        }

        // Numbers from a sensor whose data cannot be right are withheld. The final analysis leaves that sensor out.
        var wrist = _elapsed - _wristAt < StaleSeconds && _sensorFault is null ? _wrist : null;
        var isSeeing = _elapsed - _frameAt < StaleSeconds;
        var fingers = isSeeing ? _fingers?.Latest : null;
        LiveAngle[] angles =
        [
            .. (_fingers?.Trails ?? [])
                .Concat(_wristTrails)
                .Concat(_joints.Select(joint => joint.Trail).OfType<AngleTrail>())
                .Select(trail => trail.Drain(_elapsed, isWithheld: _sensorFault is not null)),
        ];
        var place = fingers?.Hand?.CameraFromHand.Position ?? wrist?.Palm?.CameraFromHand.Position;
        _restingPlace ??= place;
        var points = wrist?.Palm?.Sightings.Select(sighting => new LivePoint(
            StickerSet.Names[(int)sighting.Sticker],
            sighting.Pixel.X,
            sighting.Pixel.Y
        )) ?? FingerMonitor.Points(fingers);
        double? Read(string? signal) =>
            signal switch
            {
                null => angles.Any(angle => angle.Uncertainty is not null) || place is not null ? 0 : null,
                HandSides.Signal => fingers?.Hand is { } turned ? HandSides.ViewAngle(turned) : null,
                Motion.Reach => 1000 * (place - _restingPlace)?.Length,
                _ when Array.Find(angles, angle => angle.Key == signal) is { } angle => angle.Values is [.., var latest]
                    ? latest
                    : null,
                _ => fingers?.Hand is { } hand
                    ? HandSignals.All.FirstOrDefault(known => known.Name == signal).Read?.Invoke(hand)?.Value
                    : null,
            };

        // While the guide asks for one side after another, advice to show a particular side would contradict it.
        var guide = _guide?.Add(_elapsed, signal => Read(signal) ?? double.NaN);
        var isContradicting = guide?.Sides is not null && fingers?.Advice == AdviceCodes.ShowFromTheSide;
        var fingerAdvice = isContradicting ? null : fingers?.Advice;
        return new()
        {
            Elapsed = _elapsed,
            Jpeg = jpeg is not null && Recordings.Images.ImageHeader.IsSoundJpeg(jpeg) ? jpeg : null,
            Points =
            [
                .. points.Select(point =>
                    _lens?.Distort(new(point.X, point.Y)) is { } shown ? point with { X = shown.X, Y = shown.Y } : point
                ),
            ],
            Angles = angles,
            Guide = guide,
            Hand = LiveUpdate.Turn(wrist?.ToRotation(_side)),
            Skeleton = FingerMonitor.Skeleton(fingers),
            Joints = [.. _joints.Select(joint => joint.Describe(_elapsed))],
            Quality =
            [
                .. new[]
                {
                    _fingers is not null ? FingerMonitor.Verdict(fingers)
                    : _pipeline.Wrist.IsMeasured ? QualityText.Verdict(wrist)
                    : null,
                    _pipeline.Wrist.HasCamera ? QualityText.OfStickers(wrist) : null,
                    HasCamera ? QualityText.OfFrameRate(isSeeing ? _frameRate.PerSecond : null) : null,
                }.OfType<LiveQuality>(),
            ],
            AdviceCode = _sensorFault
                ?? (_fingers is not null && fingers is null ? AdviceCodes.NoPictures : fingerAdvice)
                ?? Advise(wrist),
            Faults = _pipeline.Faults,
        };
    }

    private Message? Advise(WristSample? wrist) =>
        !_pipeline.Wrist.IsMeasured && _joints.Length == 0 && _fingers is null
            ? FailureCodes.NoJoint
            : _pipeline.Wrist.Advice
                ?? (_pipeline.Wrist.IsMeasured ? QualityText.AdviceFor(wrist, _pipeline.Wrist.HasCamera) : null)
                ?? (_missedFrames ? AdviceCodes.LiveViewInterrupted : null);
}
