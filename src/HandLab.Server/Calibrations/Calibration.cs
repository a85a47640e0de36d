using HandLab.Recordings.Wire;
using HandLab.Server.Database;
using HandLab.Server.Sessions;
using HandLab.Tracking.Optics;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Calibrations;

/// <summary>The outcome for one sensor.</summary>
/// <param name="ResidualDegrees">What the fit leaves unexplained.</param>
/// <param name="Problem">Why it failed its quality check, and what to do; null if it passed.</param>
public sealed record CalibratedSensor(ImuSetting Setting, double? ResidualDegrees, string? Problem);

/// <param name="IsUsable">Every sensor passed. Only then do later sessions use it.</param>
public sealed record CalibrationView(
    Guid SessionId,
    SessionPurpose Kind,
    int FormatVersion,
    DateTimeOffset MadeAt,
    bool IsUsable,
    IReadOnlyList<CalibratedSensor> Sensors
)
{
    /// <summary>Null unless it is a lens's.</summary>
    public LensFit? Lens { get; init; }
}

/// <summary>The result of a session that calibrated a station's lens or sensors, or aligned them to a patient's hand.</summary>
internal sealed class Calibration
{
    public Guid SessionId { get; init; }
    public Session? Session { get; init; }
    public int Revision { get; init; }
    public SessionPurpose Kind { get; init; }
    public int FormatVersion { get; init; } = 1;
    public DateTimeOffset MadeAt { get; init; }
    public bool IsUsable { get; init; }
    public IReadOnlyList<CalibratedSensor> Sensors { get; init; } = [];
    public LensFit? Lens { get; init; }

    public CalibrationView ToView() => new(SessionId, Kind, FormatVersion, MadeAt, IsUsable, Sensors) { Lens = Lens };
}

internal sealed class CalibrationTable : IEntityTypeConfiguration<Calibration>
{
    public void Configure(EntityTypeBuilder<Calibration> builder)
    {
        builder.HasKey(calibration => new { calibration.SessionId, calibration.Revision });
        builder.Property(calibration => calibration.Sensors).AsJson();
        builder.Property(calibration => calibration.Lens).AsJson();
    }
}
