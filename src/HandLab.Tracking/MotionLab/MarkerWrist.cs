using HandLab.Kinematics;
using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Measures;
using HandLab.Kinematics.Wrist;
using HandLab.Messages;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Tracking.Anatomy.Clusters;
using HandLab.Tracking.Wrist;

namespace HandLab.Tracking.MotionLab;

/// <summary>The wrist's angles from a motion laboratory's markers, with the same axes, signs and zero as from the camera.</summary>
internal sealed class MarkerWrist
{
    // Radians: how well markers on skin give the hand's axes, the least sure angle that is reported, and what counts as still.
    private const double AxesSd = 0.07,
        WorstSd = 0.21,
        StillReach = 0.035;

    // A forearm that points further from its start than this may have been rolled by the shoulder.
    private const double LongestUnwatchedSwing = Math.PI / 6;

    private const double StillSeconds = 0.25,
        VelocitySeconds = 0.025,
        PositionSd = 0.001;

    private readonly MarkerRecording _markers;
    private readonly ArmPoses _arm;
    private readonly Side _side;
    private readonly int _start;
    private readonly bool _movedAtStart;

    /// <summary>The hand's anatomical frame at the start. Its origin is the middle of the hand's markers.</summary>
    private readonly Pose _labFromStart;

    private MarkerWrist(MarkerRecording markers, MarkerRoles roles, Side side, List<string> notes)
    {
        (_markers, _side, _arm) = (markers, side, ArmPoses.Of(markers, roles, notes));
        var (thumb, little) = (markers.IndexOf(roles.ThumbSide), markers.IndexOf(roles.LittleSide));
        Vec3 Across(int frame) => markers[frame, thumb] - markers[frame, little];

        _start = Enumerable
            .Range(0, markers.Times.Count)
            .FirstOrDefault(
                frame => _arm.Forearm[frame] is not null && _arm.Hand[frame] is not null && Across(frame).IsFinite,
                -1
            );
        if (_start < 0)
        {
            throw new BadInputException(
                $"{markers.Source}: the forearm, the hand and the markers on its two sides are never seen at once. Check their names."
            );
        }

        // One frame's noise would shift every angle, so zero is the mean while the hand is still.
        var opening = Enumerable
            .Range(_start, markers.Times.Count - _start)
            .TakeWhile(frame => markers.Times[frame] - markers.Times[_start] <= StillSeconds)
            .ToArray();
        _movedAtStart = opening.Any(frame =>
            Turn(_arm.Hand, frame) is { } turn && turn.Mean.Angle > StillReach + 3 * turn.Sd
        );
        var still = _movedAtStart ? [_start] : opening;
        foreach (
            var part in new[] { _arm.UpperArm, _arm.Forearm, _arm.Hand }
                .OfType<ClusterPose?[]>()
                .Where(part => part[_start] is not null)
        )
        {
            var poses = still.Select(frame => part[frame]?.WorldFromBody).OfType<Pose>().ToArray();
            part[_start] = part[_start]!.Value with
            {
                WorldFromBody = new(
                    poses.Select(pose => pose.Rotation).Mean(),
                    poses.Select(pose => pose.Position).Mean()
                ),
            };
        }

        var (origin, across) = (_arm.Hand[_start]!.Value.WorldFromBody.Position, still.Select(Across).Mean());
        var distal = origin - _arm.Forearm[_start]!.Value.WorldFromBody.Position;
        if (!(distal.Normalized().Cross(across.Normalized()).Length > 0.7))
        {
            throw new BadInputException(
                $"{markers.Source}: {markers.Names[thumb]} and {markers.Names[little]} lie along the arm, not across it. Choose two side by side, such as the knuckles or the styloids."
            );
        }

        _labFromStart = new(Rotation.FromXAndY(distal, across * side.RadialSign()), origin);
    }

    public static WristTrack Analyze(
        MarkerRecording markers,
        MarkerRoles roles,
        Side side,
        WristAngles atStart = default
    )
    {
        List<string> notes = [.. markers.Warnings];
        var wrist = new MarkerWrist(markers, roles, side, notes);
        var zero = new WristZero(side, atStart);
        WristSample[] samples =
        [
            .. markers.Times.Select(
                (time, frame) =>
                    frame > 0 && time <= markers.Times[frame - 1]
                        ? new(time, WristStatus.BadTimestamp)
                        : wrist.Describe(frame, zero)
            ),
        ];
        var doubt = wrist.DoubtAboutZero();
        Message?[] caveats =
        [
            doubt,
            Enumerable
                .Range(0, samples.Length)
                .Count(frame =>
                    wrist.Turn(wrist._arm.Forearm, frame) is { } forearm
                    && wrist.ForearmRotation(forearm, frame) is null
                )
            > 0.05 * samples.Length
                ? CautionCodes.UpperArmUnseen
                : null,
        ];
        var failure = samples.Any(sample => sample.Flexion is not null) ? null : FailureCodes.MarkersUnsteady;
        return new(
            samples,
            side,
            new(Technique.Markers),
            [.. notes.Select(ImportCodes.MarkerFileNote), .. caveats.OfType<Message>()],
            failure
        )
        {
            ZeroIsDoubtful = doubt is not null,
        };
    }

    private WristSample Describe(int frame, WristZero zero)
    {
        var time = _markers.Times[frame];
        if (
            Turn(_arm.Forearm, frame) is not { } forearm
            || Turn(_arm.Hand, frame) is not { } hand
            || HandPose(frame) is not { } pose
        )
        {
            return new(time, WristStatus.Hidden);
        }

        var wrist = (forearm.Inverse * hand).In(new(_labFromStart.Rotation.Inverse, Mat3.Isotropic(AxesSd)));
        var sample = Velocity(frame) is { } velocity
            ? new(time, WristStatus.Tracked)
            {
                Palm = new(pose, _labFromStart, velocity, wrist.Covariance, PositionSd, []),
                PositionSd = PositionSd,
            }
            : new WristSample(time, WristStatus.Tracked);
        return sample.WithAngles(wrist, zero, WorstSd, ForearmRotation(forearm, frame));
    }

    /// <summary>How a part has turned since the start, in the laboratory's axes.</summary>
    private RotationBelief? Turn(ClusterPose?[]? part, int frame)
    {
        if (part?[_start] is not { } first || part[frame] is not { } now)
            return null;
        var turn = now.WorldFromBody.Rotation * first.WorldFromBody.Rotation.Inverse;
        return new(turn, first.Wobble + Mat3.Of(turn.Inverse).Carry(now.Wobble));
    }

    private Pose? HandPose(int frame) =>
        _arm.Hand[frame]?.WorldFromBody * _arm.Hand[_start]!.Value.WorldFromBody.Inverse * _labFromStart;

    private Twist? Velocity(int frame)
    {
        int Reach(int step)
        {
            var other = frame;
            while (
                _arm.Hand.ElementAtOrDefault(other + step) is not null
                && Math.Abs(_markers.Times[other] - _markers.Times[frame]) < VelocitySeconds
            )
            {
                other += step;
            }

            return other;
        }

        var (before, after) = (Reach(-1), Reach(1));
        return _markers.Times[after] - _markers.Times[before] is > 0 and var seconds
            ? HandPose(after)!.Value.Minus(HandPose(before)!.Value) * (1 / seconds)
            : null;
    }

    /// <summary>The forearm's twist about its own length, apart from the swing that bends the elbow.</summary>
    private Estimate? ForearmRotation(RotationBelief forearm, int frame)
    {
        var (upperArm, axis) = (Turn(_arm.UpperArm, frame), _labFromStart.Rotation * Vec3.UnitX);
        var turn = upperArm?.Inverse * forearm ?? forearm;
        var swing = Math.Acos(Math.Clamp(axis.Dot(turn.Mean * axis), -1, 1));
        if (upperArm is null && swing > LongestUnwatchedSwing)
            return null;
        return new(
            -_side.RadialSign() * turn.Mean.TwistAbout(axis),
            double.Hypot(Math.Sqrt(turn.Covariance.VarianceAlong(axis)), AxesSd * swing)
        );
    }

    private Message? DoubtAboutZero()
    {
        var late = _markers.Times[_start] - _markers.Times[0];
        return late > WristTrack.LatestStartSeconds ? CautionCodes.MarkersSeenLate(late)
            : _movedAtStart ? CautionCodes.MovingStart
            : null;
    }
}
