using HandLab.Messages;
using HandLab.Recordings.Tables;

namespace HandLab.Tracking.Inertial;

/// <summary>A whole recording's relative orientation across one joint.</summary>
internal sealed record JointTrack(
    Joint Joint,
    IReadOnlyList<JointSample> Samples,
    TrackingMethod Method,
    SensorGeometry Geometry
)
{
    /// <summary>Raise it whenever a change alters results, so that stored ones say which code made them.</summary>
    public const int Version = 1;

    public AngleSeries Bend() =>
        new(
            AngleKind.Bend(Joint.Name),
            new(Technique.Imu, Method == TrackingMethod.Paper ? Variant.Paper : Variant.Default),
            Version,
            [
                .. Samples
                    .Where(sample => sample.Status != JointStatus.BadTimestamp)
                    .Select(sample => (sample.Time, sample.Bend)),
            ],
            ZeroIsDoubtful: false
        );

    public IEnumerable<Message> Caveats(string? subject = null)
    {
        var name = subject ?? Joint.Name.Replace('_', ' ');
        int Spells(JointStatus status) =>
            Samples
                .Zip(Samples.Skip(1), (before, now) => before.Status != status && now.Status == status)
                .Count(begins => begins);
        double Share(JointStatus status) =>
            (double)Samples.Count(sample => sample.Status == status) / Math.Max(1, Samples.Count);
        if (Geometry.HasSlipped)
            yield return CautionCodes.SensorSlipped(name);
        if (Spells(JointStatus.Bridged) is > 0 and var gaps)
            yield return CautionCodes.SensorGapsBridged(name, gaps);
        if (Share(JointStatus.NoPartner) is > 0.01 and var silent)
            yield return CautionCodes.SensorSilent(name, silent);
        if (Share(JointStatus.Saturated) > 0)
            yield return CautionCodes.GyroscopeSaturated(name);
        if (Share(JointStatus.HeadingUnobservable) is > 0.25 and var blind)
            yield return CautionCodes.HeadingUnobservable(blind, name);
    }

    public ResultTable ToTable() =>
        new(
            [.. Samples.Select(sample => sample.Time)],
            [
                Column("qw", 7, sample => sample.Estimate.FirstFromSecond.Mean.W),
                Column("qx", 7, sample => sample.Estimate.FirstFromSecond.Mean.Vector.X),
                Column("qy", 7, sample => sample.Estimate.FirstFromSecond.Mean.Vector.Y),
                Column("qz", 7, sample => sample.Estimate.FirstFromSecond.Mean.Vector.Z),
                Column("bound95_deg", 2, sample => double.RadiansToDegrees(sample.Estimate.FirstFromSecond.Bound95)),
                Column("heading_sd_deg", 2, sample => double.RadiansToDegrees(sample.Estimate.HeadingSd)),
                Column("sigma_g_rad_s", 4, sample => sample.AngularVelocityMismatch),
                Column("sigma_a_m_s2", 4, sample => sample.AccelerationMismatch),
            ],
            [.. Samples.Select(sample => StatusText.Of(sample.Status))]
        );

    private ResultColumn Column(string name, int decimals, Func<JointSample, double> value) =>
        new(name, [.. Samples.Select(sample => sample.HasEstimate ? value(sample) : double.NaN)], decimals);
}
