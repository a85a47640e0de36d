using HandLab.Kinematics;
using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Fusion;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Inertial.Input;

namespace HandLab.Tracking.Fingers.Fingertips;

/// <summary>A fingertip's sensor relative to the hand's, remembered for a while. A left hand's is mirrored, as its pictures are.</summary>
internal sealed class FingertipImu
{
    private const double KeptSeconds = 60;

    private readonly JointPipeline _joint;
    private readonly TimeSeries<RotationBelief> _history = new(KeptSeconds);

    public FingertipImu(ImuPlace place, TrackingOptions options)
    {
        (Digit, _joint) = (
            (Digit)(place - ImuPlace.Thumb),
            new(new(ImuPlace.Hand, place), options, PipelineMode.Live, new())
        );
        _joint.Tracked += sample =>
        {
            if (!sample.HasEstimate)
                return;
            var (belief, sign) = (sample.Estimate.FirstFromSecond, options.Side.RadialSign());
            var (x, y, z) = belief.Mean.Vector;
            _history.Add(
                sample.Time,
                new(
                    new(belief.Mean.W, sign * x, y, sign * z),
                    new Mat3(Vec3.UnitX * sign, Vec3.UnitY, Vec3.UnitZ * sign).Carry(belief.Covariance)
                )
            );
            StartTime ??= sample.Time;
        };
    }

    public Digit Digit { get; }

    /// <summary>On the sensors' clock.</summary>
    public double? StartTime { get; private set; }

    public void Add(ImuPlace place, ScreenedSample sample) => _joint.Add(place, sample, JointStatus.Tracked);

    /// <summary>Null in a gap.</summary>
    public RotationBelief? At(double sensorTime) =>
        _history.Around(sensorTime) is var (before, after, share)
            ? after with
            {
                Mean = before.Mean.Towards(after.Mean, share),
            }
            : null;
}
