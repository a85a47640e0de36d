using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.Patients;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Queries;

/// <summary>A current measurement with its patient.</summary>
internal sealed class Found
{
    public required Measurement Value { get; init; }

    public required Patient Patient { get; init; }

    /// <summary>Since the injury or surgery; null without that date.</summary>
    public int? Days { get; init; }
}

/// <summary>Which measurements a query is about. Whatever is null does not narrow it.</summary>
/// <param name="Patient">Words of a name or a record number.</param>
/// <param name="Side">left, right, or affected. A patient with no affected hand stated counts with both.</param>
/// <param name="FromWeek">Whole weeks since the injury or surgery, the first being 0.</param>
internal sealed record MeasurementFilter(
    Guid? PatientId = null,
    string? Patient = null,
    string? Diagnosis = null,
    string? Side = null,
    string? Protocol = null,
    string? Joint = null,
    string? Measure = null,
    DateOnly? From = null,
    DateOnly? To = null,
    int? FromWeek = null,
    int? ToWeek = null
)
{
    public const string Affected = "affected";

    private const int MostWeeks = 10_000;

    private static readonly string[] Redundant = [Privacy.CareTeamFilter.OfMeasurements];

    public IQueryable<Found> Apply(HandLabDb db)
    {
        if (new[] { FromWeek, ToWeek }.Any(week => week is < 0 or > MostWeeks))
            throw RefusalException.Invalid($"Weeks must lie between 0 and {MostWeeks}.");

        var patients = db.Patients.AsNoTracking();
        foreach (var pattern in UserText.Patterns(Patient))
        {
            patients = patients.Where(patient =>
                EF.Functions.ILike(patient.Name + " " + patient.RecordNumber, pattern, @"\")
            );
        }

        foreach (var pattern in UserText.Patterns(Diagnosis))
            patients = patients.Where(patient => EF.Functions.ILike(patient.Diagnosis!, pattern, @"\"));

        var (isAffected, side) = Affected.Equals(Side, StringComparison.OrdinalIgnoreCase)
            ? (true, null)
            : (false, UserText.Side(Side));
        var (protocol, joint, measure) = (
            UserText.Optional(Protocol, "protocol", 64),
            UserText.Optional(Joint, "joint", 64),
            UserText.Optional(Measure, "measure", 64)
        );
        var ((start, end), firstDay, lastDay) = (UserText.Days(From, To), 7 * FromWeek, 7 * ToWeek + 6);

        // Days are the clinic's own. Summer time is left out, which matters only in the hour after midnight.
        var zone = TimeZoneInfo.Local.BaseUtcOffset;
        return from value in db.Measurements.AsNoTracking().IgnoreQueryFilters(Redundant)
            join patient in patients on value.PatientId equals patient.Id
            let days = DateOnly.FromDateTime(value.MeasuredAt.UtcDateTime + zone).DayNumber
                - (int?)patient.OnsetDate!.Value.DayNumber
            where
                !value.IsSuperseded
                && (PatientId == null || value.PatientId == PatientId)
                && (side == null || value.Side == side)
                && (!isAffected || patient.AffectedSide == null || patient.AffectedSide == value.Side)
                && (protocol == null || value.Protocol == protocol)
                && (joint == null || value.Joint == joint)
                && (measure == null || value.Measure == measure)
                && (start == null || value.MeasuredAt >= start)
                && (end == null || value.MeasuredAt < end)
                && (firstDay == null || days >= firstDay)
                && (lastDay == null || days <= lastDay)
            select new Found
            {
                Value = value,
                Patient = patient,
                Days = days,
            };
    }

    /// <summary>For a query that follows one measure over time, and so must leave out values whose zero is unsure.</summary>
    public IQueryable<Found> ApplyToOneMeasure(HandLabDb db) =>
        Clinical.Measures.MeasureCatalog.Find(Joint, Measure) is null
            ? throw RefusalException.Invalid(
                "Choose one measure, by its joint and measure as /api/v1/measures lists them."
            )
            : Apply(db).Where(found => !found.Value.IsZeroDoubtful);
}
