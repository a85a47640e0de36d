using HandLab.Recordings.Markers;
using HandLab.Recordings.Wire;
using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Ingest;
using HandLab.Server.Patients;
using Microsoft.AspNetCore.Http.Features;

namespace HandLab.Server.Sessions;

internal static class SessionsApi
{
    public static RouteGroupBuilder MapSessions(this RouteGroupBuilder api)
    {
        var sessions = api.MapGroup("/sessions").WithTags("Sessions");
        sessions
            .MapGet(
                "",
                (Guid? patientId, [AsParameters] PageRequest page, HandLabDb db, CancellationToken cancellation) =>
                    page.OfAsync(
                        db.Sessions.Where(session =>
                                session.DeletedAt == null && (patientId == null || session.PatientId == patientId)
                            )
                            .NewestFirst(),
                        session => session.ToView(),
                        cancellation
                    )
            )
            .WithSummary("Lists sessions, newest first");
        api.MapGet(
                "/patients/{id:guid}/sessions",
                async (Guid id, [AsParameters] PageRequest page, HandLabDb db, CancellationToken cancellation) =>
                {
                    await db.GetPatientAsync(id, cancellation);
                    return await page.OfAsync(
                        db.Sessions.Where(session => session.PatientId == id && session.DeletedAt == null)
                            .NewestFirst(),
                        session => session.ToView(),
                        cancellation
                    );
                }
            )
            .WithTags("Sessions")
            .WithSummary("Lists a patient's sessions, newest first");
        sessions
            .MapPost("", async (SessionRequest request, SessionControl control, CancellationToken cancellation) =>
            {
                var session = await control.CreateAsync(request, cancellation);
                return TypedResults.Created($"/api/v1/sessions/{session.Id}", session);
            })
            .WithSummary("Opens a session on a station, ready to start");

        var one = sessions.MapGroup("/{id:guid}");
        one.MapGet("", async (Guid id, HandLabDb db, CancellationToken cancellation) =>
                (await db.GetSessionAsync(id, cancellation)).ToView()
            )
            .WithSummary("Gets a session");
        one.MapPut(
                "/setup",
                (Guid id, SensorSetup setup, string? reason, SessionControl control, CancellationToken cancellation) =>
                    control.SetUpAsync(id, setup, reason, cancellation)
            )
            .WithSummary("Changes the set-up; a finished session is analysed again, as a new revision");
        one.MapPost("/start", (Guid id, SessionControl control, CancellationToken cancellation) =>
                control.StartAsync(id, cancellation)
            )
            .WithSummary("Starts recording");
        one.MapPost("/stop", (Guid id, SessionControl control, CancellationToken cancellation) =>
                control.StopAsync(id, cancellation)
            )
            .WithSummary("Stops recording; the analysis follows once the station has delivered everything");
        one.MapPost("/end-without-station", (Guid id, SessionControl control, CancellationToken cancellation) =>
                control.EndAsync(id, EndReason.StationLost, cancellation)
            )
            .WithSummary("Analyses what has arrived; the rest makes a new revision if the station returns");
        one.MapDelete("", (Guid id, SessionControl control, CancellationToken cancellation) =>
                control.CancelAsync(id, cancellation).ThenNoContentAsync()
            )
            .WithSummary("Cancels a session that has not been started");
        one.MapGet(
                "/recording",
                async (Guid id, int? part, HandLabDb db, RecordingStore recordings, CancellationToken cancellation) =>
                    recordings.Raw((await db.GetSessionAsync(id, cancellation)).Id).ElementAtOrDefault(part ?? 0)
                        is ({ } path, var name)
                        ? TypedResults.PhysicalFile(path, "application/octet-stream", name, enableRangeProcessing: true)
                        : throw RefusalException.NotFound("recording")
            )
            .WithSummary(
                "Downloads the raw recording as MCAP, or the file that was uploaded; part 1 is the IMUs that came with a video"
            );
        one.MapGet(
                "/markers.trc",
                async (
                    Guid id,
                    HttpContext context,
                    HandLabDb db,
                    RecordingStore recordings,
                    CancellationToken cancellation
                ) =>
                {
                    var markers = (await db.GetSessionAsync(id, cancellation)).Setup.Markers is null
                        ? throw RefusalException.NotFound("marker file")
                        : MarkerFile.Read(recordings.MarkersOf(id));

                    // The writer is synchronous, and a long trial's text is too large to gather in memory first.
                    context.Features.Get<IHttpBodyControlFeature>()?.AllowSynchronousIO = true;
                    return TypedResults.Stream(
                        async output =>
                        {
                            await using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true);
                            MarkerWriter.WriteTrc(markers, $"{id}.trc", text);
                        },
                        "text/plain",
                        $"{id}.trc"
                    );
                }
            )
            .WithSummary("Downloads an uploaded marker file as TRC, for OpenSim");
        one.MapGet(
                "/frame",
                async (Guid id, double? at, HandLabDb db, SessionPictures pictures, CancellationToken cancellation) =>
                    TypedResults.Bytes(
                        await pictures.AtAsync(await db.GetSessionAsync(id, cancellation), at)
                            ?? throw RefusalException.NotFound("picture"),
                        "image/jpeg"
                    )
            )
            .WithMetadata(new Unattended())
            .WithSummary("Gets the colour frame at so many seconds; without them, an open session's latest");
        return api;
    }
}
