using HandLab.Clinical.Measures;
using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Review;

/// <summary>Records that a therapist accepts, rejects, types or draws one of a session's values.</summary>
internal sealed class DecisionDesk(
    IDbContextFactory<HandLabDb> databases,
    Caller caller,
    GoniometerFrames frames,
    TimeProvider time
)
{
    private const int MostDecisions = 1000;

    public async Task<AssessmentView> DecideAsync(Guid id, DecisionInput input, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);

        // Writing the session's row makes other decisions wait. It also changes the row's version, so a signature or
        // a correction that is under way starts again and sees this decision.
        await db
            .Sessions.Where(session => session.Id == id)
            .ExecuteUpdateAsync(row => row.SetProperty(found => found.Revision, found => found.Revision), cancellation);
        var session = await db.GetSessionAsync(id, cancellation);
        session.RequireReviewable();
        var assessment = await db
            .Assessments.Include(found => found.Measurements)
            .SingleAsync(found => found.SessionId == id && found.Revision == session.Revision, cancellation);

        var values = assessment.Reviewed();
        var kind = values.Kinds.FirstOrDefault(kind => kind.Joint == input.Joint && kind.Measure == input.Measure)
            ?? throw RefusalException.Invalid("This assessment has no such joint and measure.");
        var decision = new Decision(kind.Joint, kind.Measure, input.Kind, null, caller.Name, time.GetUtcNow());
        decision = input.Kind switch
        {
            DecisionKind.Accept => decision with { Value = values.Offered(kind)?.Value },
            DecisionKind.Type => decision with { Value = CheckTyped(kind, input.Value) },
            DecisionKind.Draw => DrawnValue.Measure(
                decision,
                kind,
                input.Drawing,
                await frames.LoadAsync(db, session, assessment, kind, cancellation)
            ),
            _ => decision,
        };

        var log = assessment.Decisions ?? [];
        var unseen = log.Skip(input.DecisionsSeen).LastOrDefault(other => other.Key == kind.Key);
        if (unseen is not null && IsRepeat(decision, unseen))
            return assessment.ToView();
        RequireNothingUnseen(input, assessment, kind, unseen);
        RequireSense(decision, kind, values);
        if (log.Count >= MostDecisions)
            throw RefusalException.Conflict($"A session holds at most {MostDecisions} decisions.");

        if (assessment.SignedAt is not null)
        {
            session.Amend(input.Reason);
            assessment = await db.AddCopyAsync(assessment, session, cancellation);
        }

        assessment.Apply([.. log, decision], session);
        db.Note(AuditKind.Change, $"{AuditWords(input.Kind)} (decision {log.Count + 1})", new(session.PatientId, id));
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return assessment.ToView();
    }

    private static double CheckTyped(MeasureKind kind, double? value)
    {
        if (kind.Typed is null)
            throw RefusalException.Invalid($"{kind.Title} cannot be typed in. It can be accepted or rejected.");
        var reading = new TypedReading(
            kind.Joint,
            kind.Measure,
            value ?? throw RefusalException.Invalid("Enter a value.")
        );
        reading.Checked();
        return Math.Round(reading.Value, kind.Decimals + 1) + 0.0;
    }

    /// <summary>A double click, or a request that was sent again.</summary>
    private static bool IsRepeat(Decision asked, Decision made) =>
        asked.Author == made.Author
        && asked.Kind == made.Kind
        && asked.Value == made.Value
        && asked.Drawing?.AtSeconds == made.Drawing?.AtSeconds;

    /// <param name="unseen">The measure's last decision, if it was made after the therapist looked.</param>
    private static void RequireNothingUnseen(DecisionInput input, Assessment latest, MeasureKind kind, Decision? unseen)
    {
        if (unseen is not null)
        {
            throw RefusalException.Conflict(
                $"{kind.Title} has meanwhile been reviewed by {unseen.Author}. Look at that decision first."
            );
        }

        if (input.Revision != latest.Revision)
            throw RefusalException.Conflict("This session has a newer revision. Look at that one first.");
        var count = latest.Decisions?.Count ?? 0;
        if (input.DecisionsSeen < 0 || input.DecisionsSeen > count)
            throw RefusalException.Invalid("Give decisionsSeen as the number of decisions that the assessment lists.");

        // A total that is accepted must be the one that the therapist saw.
        var ends = SummedEnds.EndsOf(kind).Select(end => end.Key);
        var changed = latest.Decisions?.Skip(input.DecisionsSeen).Select(decision => decision.Key) ?? [];
        if (input.Kind == DecisionKind.Accept && ends.Intersect(changed).Any())
            throw RefusalException.Conflict("A joint of this finger has been reviewed meanwhile. Look at it first.");
    }

    private static void RequireSense(Decision decision, MeasureKind kind, ReviewedValues values)
    {
        var isAboutValue = decision.Kind is DecisionKind.Accept or DecisionKind.Reject;
        var subject = decision.Kind == DecisionKind.Reject ? values.Current(kind) : values.Offered(kind);
        if (isAboutValue && subject is null)
            throw RefusalException.Conflict($"{kind.Title} has no value to accept or reject.");
        if (decision.Kind == DecisionKind.Undo && values.LastDecision(kind) is null)
            throw RefusalException.Conflict($"{kind.Title} has no decision to undo.");

        if (
            decision.Kind is DecisionKind.Type or DecisionKind.Draw
            && AngleMeasures.Opposite(kind) is { } opposite
            && values.Current(opposite) is { IsZeroDoubtful: false } otherEnd
            && otherEnd.Value + decision.Value < 0
        )
        {
            throw RefusalException.Invalid(
                $"That lies beyond the other end of the range. Check the sign, or first correct {opposite.Title}."
            );
        }
    }

    private static string AuditWords(DecisionKind kind) =>
        kind switch
        {
            DecisionKind.Accept => "Accepted a value",
            DecisionKind.Reject => "Rejected a value",
            DecisionKind.Type => "Typed a value",
            DecisionKind.Draw => "Drew a value",
            _ => "Undid a decision on a value",
        };
}
