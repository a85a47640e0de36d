using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Measures;
using HandLab.Kinematics.Wrist;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Wrist;

namespace HandLab.Tracking.Fingers.Readout;

/// <summary>The wrist's angles without stickers: the fitted palm against the forearm's axis. Zero is the pose in which both were first seen.</summary>
/// <remarks>The fit sees every hand as a right one.</remarks>
internal sealed class BareWrist(WristAngles atStart)
{
    // Zero is the mean over this long, while the palm stays within this many radians.
    private const double StartSeconds = 0.5,
        StartReach = 0.15;

    // A palm that leaves that reach sooner was moving when it was first seen.
    private const double ShortestStillSeconds = 0.25;

    private readonly WristZero _zero = new(Kinematics.Side.Right, atStart);
    private (double Time, Rotation Palm, Vec3 Forearm, int Count)? _start;

    public bool MovedAtStart { get; private set; }

    public Estimate?[] Add(double time, RotationBelief palm, ForearmAxis? forearm)
    {
        if (forearm is null)
            return [null, null, null];
        var start = _start ?? (time, palm.Mean, forearm.Direction, 0);
        if (time - start.Time < StartSeconds && start.Palm.AngleTo(palm.Mean) < StartReach)
        {
            _start = start = (
                start.Time,
                start.Palm.Towards(palm.Mean, 1.0 / (start.Count + 1)),
                start.Forearm + forearm.Direction,
                start.Count + 1
            );
        }
        else
        {
            MovedAtStart |= time - start.Time < ShortestStillSeconds;
        }

        // The outline does not show the forearm's roll, so all of the hand's roll about it counts as pronation.
        var cameraFromForearm = Rotation.Between(start.Forearm, forearm.Direction) * start.Palm;
        var axisDoubt = (Mat3.Of(palm.Mean.Inverse) * Mat3.Cross(forearm.Direction)).Carry(forearm.Covariance);
        return new WristSample(time, WristStatus.Tracked)
            .WithAngles(
                new(cameraFromForearm.Inverse * palm.Mean, palm.Covariance + axisDoubt),
                _zero,
                HandEstimate.TrustedSd
            )
            .Angles;
    }
}
