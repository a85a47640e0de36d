using HandLab.Recordings.Tables;

namespace HandLab.Tracking.Inertial;

/// <summary>A whole recording's relative orientation across one joint.</summary>
internal sealed record JointTrack(Joint Joint, IReadOnlyList<JointSample> Samples)
{
    /// <summary>Raise it whenever a change alters results, so that stored ones say which code made them.</summary>
    public const int Version = 1;

    public IEnumerable<AngleSeries> Angles() =>
        [new(AngleKind.Bend(Joint.Name), "imu-paper", Version, [.. Samples.Where(sample => sample.Status != JointStatus.BadTimestamp).Select(sample => (sample.Time, sample.Bend))], ZeroIsDoubtful: false)];

    public ResultTable ToTable() => new(
        [.. Samples.Select(sample => sample.Time)],
        [
            Column("qw", 7, sample => sample.FirstFromSecond.W),
            Column("qx", 7, sample => sample.FirstFromSecond.Vector.X),
            Column("qy", 7, sample => sample.FirstFromSecond.Vector.Y),
            Column("qz", 7, sample => sample.FirstFromSecond.Vector.Z),
            Column("sd_deg", 3, sample => double.RadiansToDegrees(sample.Sd)),
            Column("sigma_g_rad_s", 4, sample => sample.AngularVelocityMismatch),
            Column("sigma_a_m_s2", 4, sample => sample.AccelerationMismatch),
        ],
        [.. Samples.Select(sample => StatusText.Of(sample.Status))]);

    private ResultColumn Column(string name, int decimals, Func<JointSample, double> value) =>
        new(name, [.. Samples.Select(sample => sample.Status == JointStatus.Tracked ? value(sample) : double.NaN)], decimals);
}
