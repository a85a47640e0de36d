using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Assessments;

/// <summary>A quantity through a recording. A null value was not observed.</summary>
/// <param name="Times">Seconds since the recording began.</param>
public sealed record SeriesView(string Name, string Unit, IReadOnlyList<float> Times, IReadOnlyList<float?> Values);

/// <summary>What an assessment's plots are drawn from. NaN marks a missing value.</summary>
internal sealed class Series
{
    public Guid AssessmentId { get; init; }
    public required string Name { get; init; }
    public required string Unit { get; init; }
    public required float[] Times { get; init; }
    public required float[] Values { get; init; }

    public static Series Of(Clinical.Signals.Signal signal) =>
        new()
        {
            Name = signal.Name,
            Unit = signal.Unit,
            Times = Array.ConvertAll(signal.Points, point => (float)Math.Round(point.Time, 4)),
            Values = Array.ConvertAll(signal.Points, point => (float)Math.Round(point.Value?.Value ?? double.NaN, 2)),
        };

    /// <summary>For another assessment.</summary>
    public Series Copy() =>
        new()
        {
            Name = Name,
            Unit = Unit,
            Times = Times,
            Values = Values,
        };

    public SeriesView ToView() =>
        new(Name, Unit, Times, [.. Values.Select(value => float.IsFinite(value) ? value : default(float?))]);
}

internal sealed class SeriesTable : IEntityTypeConfiguration<Series>
{
    public void Configure(EntityTypeBuilder<Series> builder) =>
        builder.HasKey(series => new { series.AssessmentId, series.Name });
}
