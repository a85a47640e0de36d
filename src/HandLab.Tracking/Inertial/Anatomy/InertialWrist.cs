using HandLab.Kinematics;
using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Measures;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Wrist;

namespace HandLab.Tracking.Inertial.Anatomy;

/// <summary>Clinical wrist angles from the forearm and hand sensors alone.</summary>
internal sealed class InertialWrist(TrackingOptions options)
{
    // Gravity shows the forearm's roll only while the forearm is this far from vertical: sin 30°.
    private const double LeastLevel = 0.5;
    private const double GravitySd = 0.025,
        StartSeconds = 0.25,
        StillRate = 0.35;

    private readonly Kinematics.Wrist.WristZero _zero = options.WristZero;
    private Vec3 _upAtStart;
    private double _startTime = double.NaN;
    private bool _movedAtStart;

    private bool IsAligned => options.SegmentFromSensor.ContainsKey(ImuPlace.Hand);
    private Vec3 UpAtStart => _upAtStart.Length > 0 ? _upAtStart.Normalized() : Vec3.UnitZ;

    /// <summary>How far the back of the hand started from facing sideways. Unaligned, the sensor is taken to lie flat on it.</summary>
    public double? StartingRoll =>
        double.IsNaN(_startTime)
            ? null
            : Math.Asin(Math.Clamp((options.SegmentFromSensor.GetValueOrDefault(ImuPlace.Hand) * UpAtStart).Z, -1, 1));

    /// <summary>Notes how the hand starts.</summary>
    public void Add(ImuSample hand)
    {
        _startTime = double.IsNaN(_startTime) ? hand.Time : _startTime;
        if (hand.Time - _startTime > StartSeconds)
            return;
        _upAtStart += hand.Acceleration;
        _movedAtStart |= hand.AngularVelocity.Length > StillRate;
    }

    public WristSample Describe(JointSample joint, SensorGeometry geometry)
    {
        if (!joint.HasEstimate)
        {
            return new(
                joint.Time,
                joint.Status == JointStatus.BadTimestamp ? WristStatus.BadTimestamp : WristStatus.NoSignal
            );
        }

        var axes = Axes(geometry, joint);
        var (wrist, forearmAxes) = (joint.Estimate.FromStart.In(axes), OfForearm(axes));
        var forearmUp = forearmAxes.Mean * (joint.Estimate.Start.Inverse * joint.Estimate.Up);
        return new WristSample(joint.Time, WristStatus.Tracked).WithAngles(
            wrist,
            _zero,
            JointSample.WorstAngleSd,
            ForearmRotation(forearmUp, forearmAxes)
        );
    }

    public WristTrack Finish(JointTrack joint)
    {
        WristSample[] samples = [.. joint.Samples.Select(sample => Describe(sample, joint.Geometry))];
        var axes = Axes(joint.Geometry, joint.Samples.LastOrDefault(sample => sample.HasEstimate));
        Message?[] caveats =
        [
            _movedAtStart ? CautionCodes.MovingStart : null,
            IsAligned ? null : CautionCodes.SensorsUnaligned,
            StartsUpright(OfForearm(axes)) ? CautionCodes.ForearmStartedUpright : null,
            samples.Count(sample => sample is { Flexion: not null, Pronation: null }) > 0.1 * samples.Length
                ? CautionCodes.ForearmVertical
                : null,
            CautionCodes.RotationAgainstGravity,
        ];
        var failure = axes.Sd > 0.5 ? FailureCodes.SensorAxesUnknown : null;
        return new(
            samples,
            options.Side,
            new(Technique.Imu, IsAligned ? Variant.Default : Variant.Unaligned),
            failure is null ? [.. caveats.OfType<Message>()] : [],
            failure
        )
        {
            ZeroIsDoubtful = _movedAtStart,
            StartingRoll = StartingRoll,
        };
    }

    private RotationBelief Axes(SensorGeometry geometry, JointSample joint) =>
        options.SegmentFromSensor.TryGetValue(ImuPlace.Hand, out var aligned)
            ? HandAxes.Aligned(aligned)
            : HandAxes.Inferred(geometry, UpAtStart, joint.Estimate.Start);

    private RotationBelief OfForearm(RotationBelief handAxes) =>
        handAxes with
        {
            Mean = _zero.ForearmFromStart * handAxes.Mean,
        };

    private bool StartsUpright(RotationBelief axes) => Level(axes.Mean * UpAtStart) < LeastLevel;

    /// <summary>The forearm's roll against gravity, which never drifts. A hanging arm has no roll; its neutral becomes thumb-up when the elbow bends.</summary>
    private Estimate? ForearmRotation(Vec3 up, RotationBelief axes)
    {
        if (Level(up) < LeastLevel)
            return null;
        var (sign, start) = (
            options.Side.RadialSign(),
            StartsUpright(axes) ? Vec3.UnitY * options.Side.RadialSign() : axes.Mean * UpAtStart
        );
        var roll = Radians.Wrap(Math.Atan2(up.Y, up.Z) - Math.Atan2(start.Y, start.Z));

        // An error in the axes shifts the roll now and at the start alike, as far as the forearm's slope and roll are alike.
        static Vec3 Gradient(Vec3 up) => new Vec3(0, up.Z, -up.Y).Cross(up) / (Level(up) * Level(up));
        var byAxes = Gradient(up) - (StartsUpright(axes) ? Vec3.Zero : Gradient(start));
        return new(
            -sign * roll,
            Math.Sqrt(Math.Pow(GravitySd / Level(up), 2) + axes.Covariance.VarianceAlong(axes.Mean.Inverse * byAxes))
        );
    }

    private static double Level(Vec3 up) => double.Hypot(up.Y, up.Z);
}
