using HandLab.Clinical.Agreement;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Measures;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Sessions;
using HandLab.Tracking;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Assessments;

/// <summary>The queries that the pages and the API share.</summary>
internal static class AssessmentRecords
{
    /// <param name="revision">Null for the latest.</param>
    public static async Task<Assessment> GetAssessmentAsync(
        this HandLabDb db,
        Guid sessionId,
        int? revision,
        CancellationToken cancellation
    ) =>
        await db
            .Assessments.AsNoTracking()
            .Include(assessment => assessment.Measurements)
            .Where(assessment =>
                assessment.SessionId == sessionId && (revision == null || assessment.Revision == revision)
            )
            .OrderByDescending(assessment => assessment.Revision)
            .FirstOrDefaultAsync(cancellation)
        ?? throw RefusalException.NotFound("assessment");

    /// <summary>
    /// Takes a session's measurements out of the history, but for those that count in one assessment.
    /// </summary>
    public static Task SupersedeAsync(
        this HandLabDb db,
        Guid sessionId,
        CancellationToken cancellation,
        Guid? except = null
    ) =>
        db
            .Measurements.Where(measurement => measurement.SessionId == sessionId)
            .ExecuteUpdateAsync(
                row =>
                    row.SetProperty(
                        measurement => measurement.IsSuperseded,
                        measurement => measurement.AssessmentId != except || measurement.IsOverruled
                    ),
                cancellation
            );

    /// <summary>How one session's angles agree with another's, which is the reference.</summary>
    /// <param name="offset">Null finds it from the movement.</param>
    public static async Task<AgreementReport> CompareAsync(
        this HandLabDb db,
        Guid sessionId,
        Guid referenceId,
        double? offset,
        CancellationToken cancellation
    )
    {
        async Task<Dictionary<string, Trace>> AnglesOfAsync(Guid id) =>
            (await db.GetSeriesAsync((await db.GetAssessmentAsync(id, null, cancellation)).Id, cancellation))
                .Where(series => series.Unit == Units.Degrees)
                .OrderBy(series => AngleKind.All.ToList().FindIndex(angle => angle.Key == series.Name))
                .ToDictionary(
                    series => MeasureKind.Words(series.Name),
                    series =>
                        Trace.Of(series.Times.Zip(series.Values, (time, value) => ((double)time, value ?? double.NaN)))
                );

        if (
            (await db.GetSessionAsync(sessionId, cancellation)).PatientId
            != (await db.GetSessionAsync(referenceId, cancellation)).PatientId
        )
        {
            throw RefusalException.Invalid("The reference must be a session of the same patient.");
        }

        var (own, reference) = (await AnglesOfAsync(sessionId), await AnglesOfAsync(referenceId));
        return await Task.Run(() => AgreementReport.Of(own, reference, offset), cancellation);
    }

    /// <summary>Empty if no hand was tracked.</summary>
    public static async Task<IReadOnlyList<ReplayFrame>> GetReplayAsync(
        this HandLabDb db,
        Guid assessmentId,
        CancellationToken cancellation
    ) =>
        await db.Set<Replay>()
            .Where(replay => replay.AssessmentId == assessmentId)
            .Select(replay => replay.Frames)
            .SingleOrDefaultAsync(cancellation)
        ?? [];

    public static async Task<SeriesView[]> GetSeriesAsync(
        this HandLabDb db,
        Guid assessmentId,
        CancellationToken cancellation
    ) =>
        [
            .. (
                await db
                    .Series.AsNoTracking()
                    .Where(series => series.AssessmentId == assessmentId)
                    .OrderBy(series => series.Name)
                    .ToListAsync(cancellation)
            ).Select(series => series.ToView()),
        ];
}
