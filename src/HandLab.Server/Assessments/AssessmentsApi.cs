using HandLab.Server.Database;

namespace HandLab.Server.Assessments;

internal static class AssessmentsApi
{
    public static RouteGroupBuilder MapAssessments(this RouteGroupBuilder api)
    {
        var assessment = api.MapGroup("/sessions/{id:guid}/assessment").WithTags("Assessments");
        assessment.MapGet("", async (Guid id, int? revision, HandLabDb db, CancellationToken cancellation) =>
            (await db.GetAssessmentAsync(id, revision, cancellation)).ToView()).WithSummary("Gets a session's assessment: the latest, or the given revision");
        assessment.MapGet("/series", async (Guid id, int? revision, HandLabDb db, CancellationToken cancellation) =>
                await db.GetSeriesAsync((await db.GetAssessmentAsync(id, revision, cancellation)).Id, cancellation))
            .WithSummary("Gets the assessment's angles, speeds and trajectory over time");
        return api;
    }
}
