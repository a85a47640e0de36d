using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Tracking;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Stickers;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Server.Live;

/// <summary>Runs one session's pipeline, and gathers its samples into updates: one a frame, or 30 a second without a camera.</summary>
internal sealed class LiveSession
{
    private const double UpdateSeconds = 1 / 30.0, LongestWaitForFrameSeconds = 0.25;

    private readonly SessionPipeline _pipeline;
    private readonly Timeline _timeline = new();
    private readonly RateMeter _frameRate = new();
    private readonly AngleTrail[] _wristTrails;
    private readonly Dictionary<Joint, (AngleTrail Trail, JointSample Latest)> _joints = [];
    private WristSample? _wrist;
    private double _elapsed, _updatedAt, _frameAt;
    private bool _missedFrames;

    public LiveSession(SourceInfo source, TrackingOptions options)
    {
        _pipeline = new(source, options, keepsHistory: false);
        _wristTrails = _pipeline.Wrist is null ? [] : [.. AngleKind.OfWrist.Select(kind => new AngleTrail(kind))];
        foreach (var joint in _pipeline.Joints)
        {
            var trail = new AngleTrail(AngleKind.Bend(joint.Joint.Name));
            _joints[joint.Joint] = (trail, new() { Status = JointStatus.NoPartner });
            joint.Tracked += sample =>
            {
                if (sample.Status == JointStatus.BadTimestamp)
                    return;
                _joints[joint.Joint] = (trail, sample);
                trail.Add(sample.Time, sample.Bend);
            };
        }
    }

    /// <summary>Reads what was recorded before the live view began: every IMU sample, and the frames that hold the starting pose.</summary>
    public void CatchUp(IEnumerable<Packet> earlier)
    {
        foreach (var (sequence, reading) in earlier)
        {
            if (StreamNames.PlaceOf(reading.Stream) is not null || sequence < LiveInbox.ProtectedFrames)
                Add(null, reading, isLast: true);
            else
                _missedFrames = true;
        }
    }

    /// <param name="isLast">No other reading is waiting.</param>
    public LiveUpdate? Add(Reading? depth, Reading reading, bool isLast)
    {
        _elapsed = Math.Max(_elapsed, _timeline.Elapsed(reading));
        if (depth is not null)
            _pipeline.Add(depth);
        if (_pipeline.Add(reading) is { Status: not WristStatus.BadTimestamp } sample)
        {
            (_wrist, _frameAt) = (sample, _elapsed);
            _frameRate.Add(sample.Time);
            foreach (var (trail, angle) in _wristTrails.Zip(sample.Angles))
                trail.Add(sample.Time, angle);
            return Describe(sample.Status == WristStatus.CorruptFrame ? null : reading.Payload);
        }

        var interval = _pipeline.Wrist is null && isLast ? UpdateSeconds : LongestWaitForFrameSeconds;
        return _elapsed - _updatedAt >= interval ? Describe(null) : null;
    }

    private LiveUpdate Describe(byte[]? jpeg)
    {
        _updatedAt = _elapsed;
        var wrist = _elapsed - _frameAt < 2 * LongestWaitForFrameSeconds ? _wrist : null;
        Rotation? hand = _pipeline.Wrist is not null
            ? wrist is { Status: WristStatus.Tracked } ? wrist.Palm?.StartFromHand : null
            : _joints.GetValueOrDefault(new(ImuPlace.Forearm, ImuPlace.Hand)).Latest.FromStart;
        return new()
        {
            Elapsed = _elapsed,
            Jpeg = jpeg,
            Points = [.. wrist?.Palm?.Sightings.Select(sighting => new LivePoint(StickerSet.Names[(int)sighting.Sticker], sighting.Pixel.X, sighting.Pixel.Y)) ?? []],
            Angles = [.. _wristTrails.Concat(_joints.Values.Select(joint => joint.Trail)).Select(trail => trail.Drain())],
            Hand = hand is { } rotation ? [rotation.W, rotation.Vector.X, rotation.Vector.Y, rotation.Vector.Z] : null,
            Quality = [.. _pipeline.Wrist is null ? [] : QualityText.OfCamera(wrist, _frameRate.PerSecond), .. _joints.Select(joint => QualityText.OfJoint(joint.Key, joint.Value.Latest))],
            Advice = Advise(wrist),
            Faults = _pipeline.Faults,
        };
    }

    private string? Advise(WristSample? wrist) =>
        _pipeline is { Wrist: null, Joints.Count: 0 } ? SessionResult.NoJointAdvice
        : _pipeline.Wrist is null ? "The sensors are not aligned to the hand, so the model shows how much it turns, but not surely which way."
        : _pipeline.Wrist.Advice ?? QualityText.AdviceFor(wrist)
            ?? (_missedFrames ? "The live view was interrupted, so the range so far may be short. The result will cover the whole recording." : null);
}
