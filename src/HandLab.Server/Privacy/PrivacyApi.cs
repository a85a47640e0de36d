using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Ingest;

namespace HandLab.Server.Privacy;

internal static class PrivacyApi
{
    public static RouteGroupBuilder MapPrivacy(this RouteGroupBuilder api)
    {
        var patient = api.MapGroup("/patients/{id:guid}").WithTags("Privacy");
        patient
            .MapGet("/team", (Guid id, HandLabDb db, CancellationToken cancellation) =>
                db.GetTeamAsync(id, cancellation)
            )
            .WithSummary("Lists the care team");
        patient
            .MapPut("/team/{name}", (Guid id, string name, HandLabDb db, CancellationToken cancellation) =>
                db.SetMemberAsync(id, name, isMember: true, cancellation).ThenNoContentAsync()
            )
            .WithSummary("Puts a user on the care team");
        patient
            .MapDelete("/team/{name}", (Guid id, string name, HandLabDb db, CancellationToken cancellation) =>
                db.SetMemberAsync(id, name, isMember: false, cancellation).ThenNoContentAsync()
            )
            .WithSummary("Takes a user off the care team");
        patient
            .MapGet("/consents", (Guid id, HandLabDb db, CancellationToken cancellation) =>
                db.GetConsentsAsync(id, cancellation)
            )
            .WithSummary("Lists what the patient has said about being recorded, the latest first");
        patient
            .MapPost(
                "/consents",
                (Guid id, ConsentInput input, HandLabDb db, TimeProvider time, CancellationToken cancellation) =>
                    db.AddConsentAsync(id, input, time.GetUtcNow(), cancellation)
            )
            .WithSummary("Notes consent, or its refusal");
        patient
            .MapDelete("", (Guid id, HandLabDb db, RecordingStore recordings, CancellationToken cancellation) =>
                db.ErasePatientAsync(id, recordings, cancellation).ThenNoContentAsync()
            )
            .RequireAuthorization(Rules.Administer)
            .WithSummary("Erases a patient for good, with every session and recording");

        api.MapGet(
                "/audit",
                (
                    [AsParameters] AuditSearch search,
                    [AsParameters] PageRequest page,
                    HandLabDb db,
                    CancellationToken cancellation
                ) => search.RunAsync(db, page, cancellation)
            )
            .RequireAuthorization(Rules.Administer)
            .WithTags("Privacy")
            .WithSummary("Searches the audit log, newest first");
        return api;
    }
}
