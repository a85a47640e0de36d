using HandLab.Server.Database;

namespace HandLab.Server.Assessments;

internal static class AssessmentsApi
{
    public static RouteGroupBuilder MapAssessments(this RouteGroupBuilder api)
    {
        var assessment = api.MapGroup("/sessions/{id:guid}/assessment").WithTags("Assessments");
        assessment
            .MapGet("", async (Guid id, int? revision, HandLabDb db, CancellationToken cancellation) =>
                (await db.GetAssessmentAsync(id, revision, cancellation)).ToView()
            )
            .WithSummary("Gets a session's assessment: the latest, or the given revision");
        assessment
            .MapGet("/series", async (Guid id, int? revision, HandLabDb db, CancellationToken cancellation) =>
                await db.GetSeriesAsync((await db.GetAssessmentAsync(id, revision, cancellation)).Id, cancellation)
            )
            .WithSummary("Gets the assessment's angles, speeds and trajectory over time");
        assessment
            .MapGet("/replay", async (Guid id, int? revision, HandLabDb db, CancellationToken cancellation) =>
                await db.GetReplayAsync((await db.GetAssessmentAsync(id, revision, cancellation)).Id, cancellation)
            )
            .WithSummary("Gets the tracked hand over time, for display");
        assessment
            .MapGet(
                "/agreement",
                (Guid id, Guid reference, double? offset, HandLabDb db, CancellationToken cancellation) =>
                    db.CompareAsync(id, reference, offset, cancellation)
            )
            .WithSummary(
                "Aligns the session in time with a reference session of the same movement, and gives RMS error, bias and limits of agreement"
            );
        return api;
    }
}
