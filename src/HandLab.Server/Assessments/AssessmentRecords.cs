using HandLab.Server.Api;
using HandLab.Server.Database;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Assessments;

/// <summary>The queries that the pages and the API share.</summary>
internal static class AssessmentRecords
{
    /// <param name="revision">Null for the latest.</param>
    public static async Task<Assessment> GetAssessmentAsync(this HandLabDb db, Guid sessionId, int? revision, CancellationToken cancellation) =>
        await db.Assessments.AsNoTracking().Include(assessment => assessment.Measurements)
            .Where(assessment => assessment.SessionId == sessionId && (revision == null || assessment.Revision == revision))
            .OrderByDescending(assessment => assessment.Revision)
            .FirstOrDefaultAsync(cancellation)
        ?? throw RefusalException.NotFound("assessment");

    public static async Task<SeriesView[]> GetSeriesAsync(this HandLabDb db, Guid assessmentId, CancellationToken cancellation) =>
        [.. (await db.Series.AsNoTracking().Where(series => series.AssessmentId == assessmentId).OrderBy(series => series.Name).ToListAsync(cancellation)).Select(series => series.ToView())];
}
