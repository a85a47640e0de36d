using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.Patients;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.History;

internal static class HistoryApi
{
    public static RouteGroupBuilder MapHistory(this RouteGroupBuilder api)
    {
        api.MapGet("/patients/{id:guid}/measurements", async (Guid id, [AsParameters] PageRequest page, HandLabDb db, CancellationToken cancellation) =>
        {
            await db.GetPatientAsync(id, cancellation);
            return await page.OfAsync(db.HistoryOf(id), measurement => measurement.ToView(), cancellation);
        }).WithTags("History").WithSummary("Lists a patient's current measurements, oldest first");
        return api;
    }

    public static IOrderedQueryable<Measurement> HistoryOf(this HandLabDb db, Guid patientId) => db.Measurements.AsNoTracking()
        .Where(measurement => measurement.PatientId == patientId && !measurement.IsSuperseded)
        .OrderBy(measurement => measurement.MeasuredAt)
        .ThenBy(measurement => measurement.Id);
}
