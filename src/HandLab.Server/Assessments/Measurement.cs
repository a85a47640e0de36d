using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Assessments;

/// <param name="Uncertainty">The tracker's 95% bound, in the same unit. It leaves out sticker placement and the patient's effort.</param>
/// <param name="AtSeconds">When in the recording the value was reached.</param>
/// <param name="IsLowerBound">Tracking was lost near this value, so the joint may have gone further.</param>
/// <param name="IsZeroDoubtful">The starting pose was missed, so the value may be offset. Trends leave it out.</param>
public sealed record MeasurementView(
    Guid SessionId, Side Side, string Joint, string Measure, double Value, string Unit, double Uncertainty, string Method, int MethodVersion,
    SourceKind Source, DateTimeOffset MeasuredAt, double AtSeconds, bool IsLowerBound, bool IsZeroDoubtful);

/// <summary>One number of an assessment. It repeats the patient, side and time, so that a history is one indexed query.</summary>
internal sealed class Measurement
{
    public const double SdsIn95Percent = 1.96;

    public long Id { get; init; }
    public Guid AssessmentId { get; init; }
    public Guid SessionId { get; init; }
    public Guid PatientId { get; init; }
    public Side Side { get; init; }
    public required string Joint { get; init; }
    public required string Measure { get; init; }
    public double Value { get; init; }
    public required string Unit { get; init; }
    public double Uncertainty { get; init; }
    public required string Method { get; init; }
    public int MethodVersion { get; init; }
    public SourceKind Source { get; init; }
    public DateTimeOffset MeasuredAt { get; init; }
    public double AtSeconds { get; init; }
    public bool IsLowerBound { get; init; }
    public bool IsZeroDoubtful { get; init; }

    /// <summary>A later revision has replaced it.</summary>
    public bool IsSuperseded { get; init; }

    public MeasurementView ToView() =>
        new(SessionId, Side, Joint, Measure, Value, Unit, Uncertainty, Method, MethodVersion, Source, MeasuredAt, AtSeconds, IsLowerBound, IsZeroDoubtful);
}

internal sealed class MeasurementTable : IEntityTypeConfiguration<Measurement>
{
    public void Configure(EntityTypeBuilder<Measurement> builder)
    {
        builder.HasIndex(measurement => new { measurement.PatientId, measurement.MeasuredAt });
        builder.HasIndex(measurement => measurement.SessionId);
    }
}
