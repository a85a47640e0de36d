using HandLab.Tracking;
using HandLab.Tracking.Inertial;

namespace HandLab.Server.Live;

/// <summary>Follows one pair of IMUs for the live view.</summary>
internal sealed class JointMonitor
{
    // σg and σa change with every sample; averaged over this long they can be read. A mark stays as long, so it can be seen.
    private const double ReadableSeconds = 0.4,
        SilentSeconds = 1;

    private JointSample _latest = new() { Status = JointStatus.NoPartner };
    private (JointStatus Status, double Time) _mark;
    private double _sigmaG,
        _sigmaA,
        _heardAt;
    private bool _hasNews;

    public JointMonitor(JointPipeline pipeline)
    {
        (Joint, Trail) = (
            pipeline.Joint,
            pipeline.Joint == Joint.Wrist ? null : new(AngleKind.Bend(pipeline.Joint.Name))
        );
        pipeline.Tracked += Add;
    }

    public Joint Joint { get; }

    /// <summary>Null for the wrist, which has its clinical angles.</summary>
    public AngleTrail? Trail { get; }

    public LiveJoint Describe(double elapsed)
    {
        (_heardAt, _hasNews) = (_hasNews ? elapsed : _heardAt, false);
        var isSilent = !_latest.HasEstimate || elapsed - _heardAt > SilentSeconds;
        var status =
            isSilent ? JointStatus.NoPartner
            : _mark.Status != default && _latest.Time - _mark.Time < SilentSeconds ? _mark.Status
            : _latest.Status;
        return new(
            Joint.Name,
            StatusText.Of(status),
            isSilent ? null : Math.Round(_sigmaG, 3),
            isSilent ? null : Math.Round(_sigmaA, 3)
        );
    }

    private void Add(JointSample sample)
    {
        if (sample.Status == JointStatus.BadTimestamp)
            return;
        Trail?.Add(sample.Time, sample.Bend);
        var share =
            !sample.HasEstimate ? 0
            : _latest.HasEstimate ? Math.Min(1, (sample.Time - _latest.Time) / ReadableSeconds)
            : 1;
        (_sigmaG, _sigmaA) = (
            double.Lerp(_sigmaG, sample.AngularVelocityMismatch, share),
            double.Lerp(_sigmaA, sample.AccelerationMismatch, share)
        );
        _mark = sample.Status is JointStatus.Bridged or JointStatus.Saturated ? (sample.Status, sample.Time) : _mark;
        (_latest, _hasNews) = (sample, true);
    }
}
