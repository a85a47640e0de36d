using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Wrist;
using HandLab.Messages;
using HandLab.Recordings.Tables;
using HandLab.Tracking.Stickers;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Tracking.Wrist;

/// <summary>A whole recording's wrist movement.</summary>
/// <param name="Failure">Why nothing could be measured, and what to do; null on success.</param>
internal sealed record WristTrack(
    IReadOnlyList<WristSample> Samples,
    Side Side,
    Method Method,
    IReadOnlyList<Message> Notes,
    Message? Failure
)
{
    /// <summary>Raise it whenever a change alters results, so that stored ones say which code made them.</summary>
    public const int Version = 1;

    /// <summary>A hand that is first seen later than this may have left its starting pose.</summary>
    public const double LatestStartSeconds = 0.5;

    private const double Millimetres = 1000;

    public bool ZeroIsDoubtful { get; init; }

    /// <summary>Radians between the forearm's roll at the start and thumb-up, by gravity; null if no sensor tells it.</summary>
    public double? StartingRoll { get; init; }

    /// <summary>The stickers are those of the other hand, so no other sensor may stand in.</summary>
    public bool SideIsWrong { get; init; }

    /// <summary>Null without a camera.</summary>
    public PalmModel? Palm { get; init; }

    /// <summary>What a reader must know before trusting the result.</summary>
    public IEnumerable<Message> Caveats =>
        (double)Samples.Count(sample => sample is { Flexion: not null, Ulnar: not null, IsGuess: false })
            / Samples.Count
            is < 0.9
                and var share
        && Failure is null
            ? [.. Notes, CautionCodes.WristSeenInPart(Math.Floor(share * 100))]
            : Notes;

    public ResultTable ToTable() =>
        new(
            [.. Samples.Select(sample => sample.Time)],
            [
                Angle("wrist_flexion_deg", sample => sample.Flexion?.Value),
                Angle("wrist_ulnar_deg", sample => sample.Ulnar?.Value),
                Angle("pronation_deg", sample => sample.Pronation?.Value),
                .. Lengths(["x_mm", "y_mm", "z_mm"], palm => palm.CameraFromHand.Position),
                Angle("wrist_flexion_sd_deg", sample => sample.Flexion?.Sd),
                Angle("wrist_ulnar_sd_deg", sample => sample.Ulnar?.Sd),
                Angle("pronation_sd_deg", sample => sample.Pronation?.Sd),
                Column("position_sd_mm", 2, sample => sample.PositionSd * Millimetres),
                .. Lengths(["forward_mm", "radial_mm", "up_mm"], Trajectory),
                .. Lengths(["vx_mm_s", "vy_mm_s", "vz_mm_s"], palm => palm.Velocity.Linear),
                Column("speed_mm_s", 2, sample => Placed(sample)?.Velocity.Linear.Length * Millimetres),
                .. AngleColumns(["wx_deg_s", "wy_deg_s", "wz_deg_s"], palm => palm.Velocity.Angular),
                Angle("angular_speed_deg_s", sample => Turned(sample)?.Velocity.Angular.Length),
                .. AngleColumns(["zyz_phi_deg", "zyz_theta_deg", "zyz_psi_deg"], Zyz),
                Column("stickers", 0, sample =>
                    sample.Palm?.Sightings.DistinctBy(sighting => sighting.Sticker).Count()
                ),
            ],
            [.. Samples.Select(sample => StatusText.Of(sample.Status))]
        );

    public IEnumerable<AngleSeries> Angles() =>
        AngleKind.OfWrist.Select(
            (kind, index) =>
                new AngleSeries(
                    kind,
                    Method,
                    Version,
                    [
                        .. Samples
                            .Where(sample => sample.Status != WristStatus.BadTimestamp)
                            .Select(sample => (sample.Time, sample.TrustedAngles[index])),
                    ],
                    ZeroIsDoubtful
                )
        );

    /// <summary>The wrist sticker in the starting frame, with the thumb's side positive on both hands.</summary>
    private Vec3 Trajectory(PalmEstimate palm)
    {
        var point = palm.Start.Inverse * palm.CameraFromHand.Position;
        return point with { Y = point.Y * Side.RadialSign() };
    }

    private static Vec3 Zyz(PalmEstimate palm)
    {
        var (phi, theta, psi) = EulerZyz.From(palm.StartFromHand.Mean);
        return new(phi, theta, psi);
    }

    private static PalmEstimate? Placed(WristSample sample) => sample.PositionSd is null ? null : sample.Palm;

    private static PalmEstimate? Turned(WristSample sample) =>
        sample.Status < WristStatus.Uncertain ? sample.Palm : null;

    private ResultColumn Column(string name, int decimals, Func<WristSample, double?> value) =>
        new(name, [.. Samples.Select(sample => value(sample) ?? double.NaN)], decimals);

    private ResultColumn Angle(string name, Func<WristSample, double?> radians) =>
        Column(name, 3, sample => radians(sample) / Radians.Degree);

    private IEnumerable<ResultColumn> AngleColumns(string[] names, Func<PalmEstimate, Vec3> radians) =>
        names.Select((name, axis) => Angle(name, sample => Turned(sample) is { } palm ? radians(palm)[axis] : null));

    private IEnumerable<ResultColumn> Lengths(string[] names, Func<PalmEstimate, Vec3> metres) =>
        names.Select(
            (name, axis) =>
                Column(name, 2, sample => Placed(sample) is { } palm ? metres(palm)[axis] * Millimetres : null)
        );
}
