using HandLab.Kinematics;
using HandLab.Server.Assessments;
using HandLab.Server.Dashboard;
using HandLab.Server.Database;
using HandLab.Server.Patients;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.History;

/// <summary>All that a patient's trends are drawn from. The page, the API and the reports read the same.</summary>
/// <param name="Measurements">Oldest first.</param>
internal sealed record PatientHistory(
    PatientView Patient,
    MeasurementView[] Measurements,
    EventView[] Events,
    GoalView[] Goals
)
{
    private const int MostStandIns = 8;

    public Side[] Sides => [.. Measurements.Select(value => value.Side).Distinct().OrderDescending()];

    /// <summary>The affected hand, or else the one that was measured last.</summary>
    public Side MainSide =>
        Patient.AffectedSide is { } affected && (Sides is [] || Sides.Contains(affected))
            ? affected
            : Measurements.LastOrDefault()?.Side ?? Side.Right;

    public static async Task<PatientHistory> LoadAsync(HandLabDb db, Guid patientId, CancellationToken cancellation) =>
        new(
            (await db.GetPatientAsync(patientId, cancellation)).ToView(),
            [.. (await db.HistoryOf(patientId).ToListAsync(cancellation)).Select(measurement => measurement.ToView())],
            await db.GetEventsAsync(patientId, cancellation),
            await db.GetGoalsAsync(patientId, cancellation)
        );

    public Trend[] Trends(Side side) => Trend.Of(Measurements, side, Goals);

    /// <summary>Those that say most: each with a goal, and each group's headline. Failing any, the first few.</summary>
    public static Trend[] Main(Trend[] trends) =>
        trends
            .Where(trend => trend.Goal is not null || trend.Kind.IsHeadline)
            .OrderBy(trend => trend.Goal is null)
            .ToArray()
            is [_, ..] main
            ? main
            : [.. trends.Take(MostStandIns)];

    /// <summary>Null without a date of injury or surgery.</summary>
    public string? WeekOf(DateTimeOffset moment) =>
        Patient.OnsetDate is { } onset ? $"week {Math.Floor(Wording.WeeksSince(onset, moment)):0}" : null;
}
