using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Assessments;

/// <param name="Uncertainty">
/// A 95% bound in the same unit: the tracker's for a held value, and that of the mean over repetitions. It leaves out how sensors
/// were placed, and the patient's effort. Null for a count, a ratio or a typed reading.
/// </param>
/// <param name="AtSeconds">When in the recording the value was reached.</param>
/// <param name="IsLowerBound">Tracking was lost where it mattered, or the movement may not have been tried, so the patient may be able to do better.</param>
/// <param name="IsZeroDoubtful">The starting pose was missed, so the value may be offset. Trends leave it out.</param>
public sealed record MeasurementView(
    Guid SessionId,
    Side Side,
    string Joint,
    string Measure,
    double Value,
    string Unit,
    double? Uncertainty,
    string Method,
    int MethodVersion,
    SourceKind Source,
    DateTimeOffset MeasuredAt,
    double AtSeconds,
    bool IsLowerBound,
    bool IsZeroDoubtful
)
{
    public Guid PatientId { get; init; }

    public string Protocol { get; init; } = AssessmentPlan.Free;

    public bool IsPassive { get; init; }

    /// <summary>The therapist who typed or drew it, or who accepted it. Its method tells which.</summary>
    public string? ReviewedBy { get; init; }

    /// <summary>The analysis gave it, with no part from a therapist.</summary>
    internal bool IsTracked => Tracking.Method.Named(Method) is { IsManual: false, IncludesManual: false };

    internal MeasureKind Kind => MeasureCatalog.Describe(Joint, Measure, Unit);

    internal Finding ToFinding() =>
        new(Kind, Value, Uncertainty, AtSeconds, Tracking.Method.Named(Method), MethodVersion)
        {
            IsLowerBound = IsLowerBound,
            IsZeroDoubtful = IsZeroDoubtful,
        };
}

/// <summary>One number of an assessment. It repeats the patient, side and time, so that a history is one indexed query.</summary>
internal sealed class Measurement
{
    public long Id { get; init; }

    public Guid AssessmentId { get; init; }

    public Guid SessionId { get; init; }

    public Guid PatientId { get; init; }

    public Side Side { get; init; }

    public required string Protocol { get; init; }

    public bool IsPassive { get; init; }

    public required string Joint { get; init; }

    public required string Measure { get; init; }

    public double Value { get; init; }

    public required string Unit { get; init; }

    public double? Uncertainty { get; init; }

    public required string Method { get; init; }

    public int MethodVersion { get; init; }

    public SourceKind Source { get; init; }

    public DateTimeOffset MeasuredAt { get; init; }

    public double AtSeconds { get; init; }

    public bool IsLowerBound { get; init; }

    public bool IsZeroDoubtful { get; init; }

    /// <summary>It is overruled, a later revision has replaced it, or its session is in the bin.</summary>
    public bool IsSuperseded { get; set; }

    /// <summary>A therapist has rejected or replaced it, or an end on which it rests.</summary>
    public bool IsOverruled { get; set; }

    /// <inheritdoc cref="MeasurementView.ReviewedBy"/>
    public string? ReviewedBy { get; set; }

    /// <inheritdoc cref="MeasurementView.IsTracked"/>
    public bool IsTracked => ToView().IsTracked;

    public static Measurement Of(Session session, Finding finding, string? reviewedBy = null) =>
        new()
        {
            SessionId = session.Id,
            PatientId = session.PatientId.GetValueOrDefault(),
            Side = session.Side,
            Protocol = session.Plan.Protocol,
            IsPassive = session.Plan.IsPassive && finding.Kind.Group != MeasureCatalog.Scores,
            Joint = finding.Kind.Joint,
            Measure = finding.Kind.Measure,
            Value = finding.Value,
            Unit = finding.Kind.Unit,
            Uncertainty = finding.Uncertainty,
            Method = finding.Method.Name,
            MethodVersion = finding.MethodVersion,
            Source = session.Source.GetValueOrDefault(),
            MeasuredAt = session.StartedAt.GetValueOrDefault(),
            AtSeconds = finding.AtSeconds,
            IsLowerBound = finding.IsLowerBound,
            IsZeroDoubtful = finding.IsZeroDoubtful,
            IsSuperseded = session.DeletedAt is not null,
            ReviewedBy = reviewedBy,
        };

    public MeasurementView ToView() =>
        new(
            SessionId,
            Side,
            Joint,
            Measure,
            Value,
            Unit,
            Uncertainty,
            Method,
            MethodVersion,
            Source,
            MeasuredAt,
            AtSeconds,
            IsLowerBound,
            IsZeroDoubtful
        )
        {
            PatientId = PatientId,
            Protocol = Protocol,
            IsPassive = IsPassive,
            ReviewedBy = ReviewedBy,
        };
}

internal sealed class MeasurementTable : IEntityTypeConfiguration<Measurement>
{
    public void Configure(EntityTypeBuilder<Measurement> builder)
    {
        builder.HasIndex(measurement => new { measurement.PatientId, measurement.MeasuredAt });
        builder.HasIndex(measurement => measurement.SessionId);
        builder.HasIndex(measurement => measurement.MeasuredAt);
        builder
            .HasIndex(measurement => new
            {
                measurement.Joint,
                measurement.Measure,
                measurement.PatientId,
                measurement.MeasuredAt,
            })
            .HasFilter("NOT is_superseded");
    }
}
