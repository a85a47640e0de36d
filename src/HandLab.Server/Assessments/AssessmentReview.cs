using HandLab.Server.Database;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Assessments;

/// <summary>
/// Keeps an assessment's measurements in step with the therapists' decisions, from revision to revision.
/// </summary>
internal static class AssessmentReview
{
    public static ReviewedValues Reviewed(this Assessment assessment) =>
        new(
            assessment.Provenance.Plan,
            assessment.Measurements.Where(row => row.IsTracked).Select(row => row.ToView().ToFinding()),
            assessment.Decisions ?? []
        );

    /// <summary>The tracker's rows stay, marked if they no longer count. The other rows are made afresh.</summary>
    /// <param name="log">Every decision so far, oldest first.</param>
    public static void Apply(this Assessment assessment, IReadOnlyList<Decision> log, Session session)
    {
        if (assessment.SignedAt is not null)
            throw new InvalidOperationException("A signed assessment never changes.");
        assessment.Decisions = log;
        assessment.Measurements.RemoveAll(row => !row.IsTracked);
        var trackedRows = assessment.Measurements.ToDictionary(row => row.ToView().Kind.Key);
        var values = assessment.Reviewed();
        foreach (var kind in values.Kinds)
        {
            var current = values.Current(kind);
            var reviewer = current is null ? null : values.DecisionOn(kind)?.Author;
            var isOverruled = current != values.Tracked(kind);
            if (trackedRows.TryGetValue(kind.Key, out var tracked))
            {
                tracked.IsOverruled = isOverruled;
                tracked.IsSuperseded = isOverruled || session.DeletedAt is not null;
                tracked.ReviewedBy = isOverruled ? null : reviewer;
            }

            if (isOverruled && current is not null)
                assessment.Measurements.Add(Measurement.Of(session, current, reviewer));
        }
    }

    /// <summary>Gives a new analysis the decisions of the revision before it.</summary>
    public static async Task InheritDecisionsAsync(
        this HandLabDb db,
        Assessment assessment,
        Session session,
        CancellationToken cancellation
    )
    {
        var log = await db
            .Assessments.Where(earlier => earlier.SessionId == session.Id)
            .OrderByDescending(earlier => earlier.Revision)
            .Select(earlier => earlier.Decisions)
            .FirstOrDefaultAsync(cancellation);
        if (log is not null)
            assessment.Apply(log, session);
    }

    /// <summary>
    /// Adds an unsigned copy as the session's new revision. It needs no video, as nothing is tracked again.
    /// </summary>
    public static async Task<Assessment> AddCopyAsync(
        this HandLabDb db,
        Assessment signed,
        Session session,
        CancellationToken cancellation
    )
    {
        var series = await db
            .Series.AsNoTracking()
            .Where(series => series.AssessmentId == signed.Id)
            .ToListAsync(cancellation);
        var frames = await db.GetReplayAsync(signed.Id, cancellation);
        var tracked = signed.Measurements.Where(row => row.IsTracked).OrderBy(row => row.Id);
        var copy = new Assessment
        {
            SessionId = session.Id,
            Revision = session.Revision,
            Reason = session.RevisionReason,
            Protocol = signed.Protocol,
            AnalysedAt = signed.AnalysedAt,
            DurationSeconds = signed.DurationSeconds,
            Failure = signed.Failure,
            FailureCode = signed.FailureCode,
            Caveats = signed.Caveats,
            CaveatCodes = signed.CaveatCodes,
            Provenance = signed.Provenance,
            Hand = signed.Hand,
            Palm = signed.Palm,
            SawOtherSide = signed.SawOtherSide,
            Episodes = signed.Episodes,
            Decisions = signed.Decisions,
            Measurements = [.. tracked.Select(row => Measurement.Of(session, row.ToView().ToFinding()))],
            Series = [.. series.Select(one => one.Copy())],
            Replay = frames is [] ? null : new() { Frames = frames },
        };
        await db.SupersedeAsync(session.Id, cancellation);
        return db.Add(copy).Entity;
    }
}
