using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Ingest;
using HandLab.Server.Patients;

namespace HandLab.Server.Sessions;

internal static class SessionsApi
{
    public static RouteGroupBuilder MapSessions(this RouteGroupBuilder api)
    {
        var sessions = api.MapGroup("/sessions").WithTags("Sessions");
        sessions.MapGet("", ([AsParameters] PageRequest page, HandLabDb db, CancellationToken cancellation) =>
            page.OfAsync(db.Sessions.NewestFirst(), session => session.ToView(), cancellation)).WithSummary("Lists sessions, newest first");
        api.MapGet("/patients/{id:guid}/sessions", async (Guid id, [AsParameters] PageRequest page, HandLabDb db, CancellationToken cancellation) =>
        {
            await db.GetPatientAsync(id, cancellation);
            return await page.OfAsync(db.Sessions.Where(session => session.PatientId == id).NewestFirst(), session => session.ToView(), cancellation);
        }).WithTags("Sessions").WithSummary("Lists a patient's sessions, newest first");
        sessions.MapPost("", async (SessionRequest request, SessionControl control, CancellationToken cancellation) =>
        {
            var session = await control.CreateAsync(request, cancellation);
            return TypedResults.Created($"/api/v1/sessions/{session.Id}", session);
        }).WithSummary("Opens a session on a station, ready to start");

        var one = sessions.MapGroup("/{id:guid}");
        one.MapGet("", async (Guid id, HandLabDb db, CancellationToken cancellation) => (await db.GetSessionAsync(id, cancellation)).ToView())
            .WithSummary("Gets a session");
        one.MapPut("/setup", (Guid id, SensorSetup setup, SessionControl control, CancellationToken cancellation) => control.SetUpAsync(id, setup, cancellation))
            .WithSummary("Changes the set-up; a finished session is analysed again, as a new revision");
        one.MapPost("/start", (Guid id, SessionControl control, CancellationToken cancellation) => control.StartAsync(id, cancellation))
            .WithSummary("Starts recording");
        one.MapPost("/stop", (Guid id, SessionControl control, CancellationToken cancellation) => control.StopAsync(id, cancellation))
            .WithSummary("Stops recording; the analysis follows once the station has delivered everything");
        one.MapPost("/end-without-station", (Guid id, SessionControl control, CancellationToken cancellation) => control.EndAsync(id, EndReason.StationLost, cancellation))
            .WithSummary("Analyses what has arrived; the rest makes a new revision if the station returns");
        one.MapDelete("", async (Guid id, SessionControl control, CancellationToken cancellation) =>
        {
            await control.CancelAsync(id, cancellation);
            return TypedResults.NoContent();
        }).WithSummary("Cancels a session that has not been started");
        one.MapGet("/recording", async (Guid id, HandLabDb db, RecordingStore recordings, CancellationToken cancellation) =>
            recordings.Exists((await db.GetSessionAsync(id, cancellation)).Id)
                ? TypedResults.PhysicalFile(recordings.PathOf(id), "application/octet-stream", $"{id}.mcap", enableRangeProcessing: true)
                : throw RefusalException.NotFound("recording")).WithSummary("Downloads the raw recording as MCAP");
        return api;
    }
}
