using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Wrist;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Inertial.Anatomy;
using HandLab.Tracking.Inertial.Input;
using HandLab.Tracking.Wrist;

namespace HandLab.Tracking.Fusion;

/// <summary>The wrist from stickers and a hand IMU, and against the forearm if that wears one too. It uses whichever sources it has at each moment.</summary>
internal sealed class WristFusion
{
    private const double TickSeconds = 1 / 30.0,
        LongestWithoutFrameSeconds = 0.25;

    // Radians. When the IMU pair is less sure than this, as after a long drop-out, the camera and the forearm's gyroscope do better.
    private const double WorstJointSd = 0.09;

    private readonly WristZero _zero;
    private readonly InertialWrist _inertial;
    private readonly GyroHistory _handGyro,
        _forearmGyro;
    private readonly SegmentFusion _hand;
    private readonly ForearmFollower? _forearm;
    private readonly TimeSeries<JointSample> _joints;
    private (Rotation Hand, Rotation Joint)? _firstShared;
    private double _lastTime = double.NaN;
    private bool _isBetweenFrames;

    public WristFusion(WristZero zero, InertialWrist inertial, bool hasForearm, bool isLive)
    {
        var keptSeconds = isLive ? 25 : double.PositiveInfinity;
        (_zero, _inertial, _handGyro, _forearmGyro, _joints) = (
            zero,
            inertial,
            new(keptSeconds),
            new(keptSeconds),
            new(isLive ? 5 : keptSeconds)
        );
        (_hand, _forearm) = (new(_handGyro, isLive), hasForearm ? new(_forearmGyro, zero) : null);
    }

    /// <summary>For the wrist's joint filter: the hand sensor's orientation while the camera sees the hand.</summary>
    public RotationBelief? Anchor(double imuTime) => _hand.Anchor(imuTime);

    public void Add(ImuPlace place, ScreenedSample sample) =>
        (
            place == ImuPlace.Hand ? _handGyro
            : place == ImuPlace.Forearm ? _forearmGyro
            : null
        )?.Add(sample);

    public void Add(JointSample joint)
    {
        if (joint.HasEstimate)
            _joints.Add(joint.Time, joint);
    }

    /// <summary>Live: improves a frame's result. One that the IMUs have already passed is left as it is.</summary>
    public WristSample Add(WristSample camera, SensorGeometry geometry)
    {
        if (camera.Status == WristStatus.BadTimestamp || camera.Time <= _lastTime)
            return camera;
        (_lastTime, _isBetweenFrames) = (camera.Time, camera.IsBetweenFrames);
        return Combine(camera, _hand.Add(camera.Time, camera.Palm?.StartFromHand), geometry);
    }

    /// <summary>Live: a result from the IMUs, when one is due because the camera has fallen silent.</summary>
    public WristSample? Tick(SensorGeometry geometry)
    {
        var silence = _handGyro.LastTime - _hand.Offset - _lastTime;
        return silence > LongestWithoutFrameSeconds + (_isBetweenFrames ? 0 : TickSeconds)
            ? Add(BetweenFrames(_lastTime + TickSeconds), geometry)
            : null;
    }

    /// <summary>The final result.</summary>
    /// <param name="smoothWrist">Runs the wrist's joint filter, which needs <see cref="Anchor"/> and so must wait for the hand.</param>
    public WristTrack Smooth(WristTrack camera, Func<JointTrack?> smoothWrist)
    {
        var rows = WithTicks(camera.Samples).ToArray();
        var timed = Enumerable
            .Range(0, rows.Length)
            .Where(row => rows[row].Status != WristStatus.BadTimestamp)
            .ToArray();
        var hands = _hand.Smooth([.. timed.Select(row => (rows[row].Time, rows[row].Palm?.StartFromHand))]);
        var joint = smoothWrist();
        if (hands is not [{ SegmentFromSensor: not null }, ..])
        {
            return camera with { Notes = [.. camera.Notes, CautionCodes.SensorsUnmatched] };
        }

        foreach (var sample in joint?.Samples ?? [])
            Add(sample);
        foreach (var (row, hand) in timed.Zip(hands))
            rows[row] = Combine(rows[row], hand, joint?.Geometry ?? default);
        return Describe(camera, [.. rows.Where(row => !row.IsBetweenFrames || row.Status != WristStatus.NoSignal)]);
    }

    /// <summary>Names the method and says where a source was missing.</summary>
    public WristTrack Describe(WristTrack camera, IReadOnlyList<WristSample> fused)
    {
        Message? Spell(WristStatus status, Func<double, Message> caution) =>
            (double)fused.Count(sample => sample.Status == status) / fused.Count is >= 0.02 and var share
                ? caution(share)
                : null;
        Message?[] notes =
        [
            Spell(WristStatus.ImuOnly, CautionCodes.CarriedBySensors),
            Spell(WristStatus.CameraOnly, CautionCodes.ForearmSensorMissing),
        ];
        return camera with
        {
            Samples = fused,
            Method = camera.Method with { FusedWith = _forearm is null ? FusedWith.HandImu : FusedWith.WristImus },
            Notes = [.. camera.Notes, .. notes.OfType<Message>()],
        };
    }

    private static WristSample BetweenFrames(double time) => new(time, WristStatus.NoSignal) { IsBetweenFrames = true };

    /// <summary>The frames, with moments added wherever the camera was silent and the IMUs were not.</summary>
    private IEnumerable<WristSample> WithTicks(IReadOnlyList<WristSample> frames)
    {
        var (last, first) = (
            double.NaN,
            frames.FirstOrDefault(frame => frame.Status != WristStatus.BadTimestamp)?.Time ?? 0
        );
        var imuEnd = first + (_handGyro.LastTime - _handGyro.StartTime ?? 0);
        IEnumerable<WristSample> TicksUntil(double time)
        {
            var end = Math.Min(time, imuEnd);
            if (end - last <= LongestWithoutFrameSeconds)
                yield break;
            while (last + 1.5 * TickSeconds < end)
                yield return BetweenFrames(last += TickSeconds);
        }

        foreach (var frame in frames)
        {
            foreach (var tick in frame.Status == WristStatus.BadTimestamp ? [] : TicksUntil(frame.Time))
                yield return tick;
            last = frame.Status == WristStatus.BadTimestamp ? last : frame.Time;
            yield return frame;
        }

        foreach (var tick in TicksUntil(imuEnd))
            yield return tick;
    }

    private WristSample Combine(WristSample camera, FusedSegment hand, SensorGeometry geometry)
    {
        var joint = JointAt(hand.GyroTime);
        var status = camera.Palm is null ? WristStatus.ImuOnly : WristStatus.Tracked;
        if (hand.Orientation is not { } startFromHand)
        {
            // Neither has the camera seen the hand lately, nor can the hand's gyroscope carry it: the two IMUs are on their own.
            return joint is { } alone && _inertial.Describe(alone, geometry) is var inertial
                ? inertial with
                {
                    Time = camera.Time,
                    IsBetweenFrames = camera.IsBetweenFrames,
                    Status = inertial.Status == WristStatus.Tracked ? status : inertial.Status,
                }
                : camera;
        }

        if (_forearm is null)
            return (camera with { Status = status }).WithAngles(startFromHand, _zero, JointSample.WorstAngleSd);

        // The IMUs count from their own first sample. If the hand moved between that and the camera's, the camera's zero holds.
        const double sameAngle = 0.035;
        if (_firstShared is null && joint is { Estimate.FromStart.Mean: var turned })
        {
            _firstShared =
                Math.Max(turned.Angle, startFromHand.Mean.Angle) < sameAngle
                    ? (default, default)
                    : (startFromHand.Mean, turned);
        }

        RotationBelief forearmFromHand;
        if (
            joint is { Estimate: var estimate }
            && _firstShared is { } zero
            && hand.SegmentFromSensor is { } mounting
            && estimate.FromStart.Sd < WorstJointSd
        )
        {
            var sinceShared = (estimate.FromStart with { Mean = zero.Joint.Inverse * estimate.FromStart.Mean }).In(
                mounting
            );
            forearmFromHand = sinceShared with { Mean = zero.Hand * sinceShared.Mean };
            _forearm.Set(
                hand.GyroTime,
                startFromHand * forearmFromHand.Inverse,
                forearmFromHand * mounting * estimate.FirstFromSecond.Inverse
            );
        }
        else
        {
            _forearm.Coast(hand.GyroTime, geometry);
            (forearmFromHand, status) = (
                _forearm.StartFromForearm.Inverse * startFromHand,
                _forearm.IsWatched || camera.Palm is null ? status : WristStatus.CameraOnly
            );
        }

        return (camera with { Status = status, IsGuess = _forearm.MayHaveMoved }).WithAngles(
            forearmFromHand,
            _zero,
            JointSample.WorstAngleSd,
            _forearm.Pronation(startFromHand.Sd / Math.Sqrt(3))
        );
    }

    private JointSample? JointAt(double imuTime)
    {
        if (_joints.Around(imuTime) is not var (before, after, share))
            return null;
        var (from, to) = (before.Estimate, after.Estimate);
        return after with
        {
            Estimate = to with
            {
                FirstFromSecond = to.FirstFromSecond with
                {
                    Mean = from.FirstFromSecond.Mean.Towards(to.FirstFromSecond.Mean, share),
                },
                FromStart = to.FromStart with { Mean = from.FromStart.Mean.Towards(to.FromStart.Mean, share) },
            },
        };
    }
}
