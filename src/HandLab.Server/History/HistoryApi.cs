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
        api.MapGet(
                "/patients/{id:guid}/measurements",
                async (Guid id, [AsParameters] PageRequest page, HandLabDb db, CancellationToken cancellation) =>
                {
                    await db.GetPatientAsync(id, cancellation);
                    return await page.OfAsync(db.HistoryOf(id), measurement => measurement.ToView(), cancellation);
                }
            )
            .WithTags("History")
            .WithSummary("Lists a patient's current measurements, oldest first");

        var patient = api.MapGroup("/patients/{id:guid}").WithTags("History");
        patient
            .MapGet("/trends", async (Guid id, string? side, HandLabDb db, CancellationToken cancellation) =>
                await PatientHistory.LoadAsync(db, id, cancellation) is var history
                    ? history.Trends(UserText.Side(side) ?? history.MainSide)
                    : []
            )
            .WithSummary("Gets each measure of a hand over time, and whether its change is beyond its error");
        patient
            .MapGet("/events", async (Guid id, HandLabDb db, CancellationToken cancellation) =>
                await db.GetEventsAsync((await db.GetPatientAsync(id, cancellation)).Id, cancellation)
            )
            .WithSummary("Lists events such as surgery");
        patient
            .MapPost(
                "/events",
                (Guid id, EventInput input, HandLabDb db, TimeProvider time, CancellationToken cancellation) =>
                    db.AddEventAsync(id, input, time.GetUtcNow(), cancellation)
            )
            .WithSummary("Adds an event");
        patient
            .MapDelete(
                "/events/{eventId:guid}",
                (Guid id, Guid eventId, HandLabDb db, CancellationToken cancellation) =>
                    db.RemoveEventAsync(id, eventId, cancellation)
            )
            .WithSummary("Removes an event");
        patient
            .MapGet("/goals", async (Guid id, HandLabDb db, CancellationToken cancellation) =>
                await db.GetGoalsAsync((await db.GetPatientAsync(id, cancellation)).Id, cancellation)
            )
            .WithSummary("Lists the therapist's goals");
        patient
            .MapPut("/goals", (Guid id, GoalView goal, HandLabDb db, CancellationToken cancellation) =>
                db.SetGoalAsync(id, goal, cancellation)
            )
            .WithSummary("Sets or removes the goal for one measure of one hand");
        return api;
    }

    public static IOrderedQueryable<Measurement> HistoryOf(this HandLabDb db, Guid patientId) =>
        db
            .Measurements.AsNoTracking()
            .Where(measurement => measurement.PatientId == patientId && !measurement.IsSuperseded)
            .OrderBy(measurement => measurement.MeasuredAt)
            .ThenBy(measurement => measurement.Id);
}
