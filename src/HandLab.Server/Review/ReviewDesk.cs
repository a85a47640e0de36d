using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Ingest;
using HandLab.Server.Live;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Review;

/// <summary>Whatever is left out stays as it was, so an empty one only analyses again.</summary>
/// <param name="Reason">Needed once the session has been signed, and for typed readings.</param>
/// <param name="RestartsProfile">The hand is the patient's although its profile disagrees: start the profile afresh from it.</param>
/// <param name="BasedOn">The revision that the editor saw. If it is given, a colleague's later one is not overwritten.</param>
public sealed record Correction(
    string? Reason = null,
    AssessmentPlan? Plan = null,
    SensorSetup? Setup = null,
    IReadOnlyList<TypedReading?>? Readings = null,
    bool? RestartsProfile = null,
    int? BasedOn = null
);

/// <param name="Side">Null leaves it as it was.</param>
public sealed record Move(Guid PatientId, string? Reason, Side? Side = null);

/// <param name="DecisionsSeen">
/// How many decisions the signer saw. If it is given, a later one is not signed unseen.
/// </param>
public sealed record Signature(int Revision, int? DecisionsSeen = null);

/// <summary>What a therapist does with a session after, and beside, its recording.</summary>
internal sealed class ReviewDesk(
    IDbContextFactory<HandLabDb> databases,
    Caller caller,
    SessionControl sessions,
    RecordingStore recordings,
    LiveFeed feed,
    TimeProvider time
)
{
    private const int MostRemarks = 500,
        LatestMomentSeconds = 24 * 3600;

    public Task<SessionView> CorrectAsync(Guid id, Correction correction, CancellationToken cancellation) =>
        sessions.ChangeAsync(
            id,
            async (db, session) =>
            {
                if (
                    correction.Plan?.Trim is { From: > 0 and var from }
                    && await db
                        .Assessments.Where(made => made.SessionId == id)
                        .MaxAsync(made => (double?)made.DurationSeconds, cancellation) <= from
                )
                {
                    throw RefusalException.Invalid("The part that is to count begins after the recording's end.");
                }

                if (correction.BasedOn is { } seen && seen != session.Revision)
                {
                    throw RefusalException.Conflict(
                        "Someone else has corrected this session meanwhile. Look at their revision first."
                    );
                }

                if (session.IsTyped || correction.Readings is not null)
                    session.Type(correction.Readings ?? session.Readings, (correction.Plan ?? session.Plan).IsPassive);
                else
                    session.Prepare(correction.Plan ?? session.Plan, correction.Setup ?? session.Setup);
                session.RestartsProfile = correction.RestartsProfile ?? session.RestartsProfile;
                session.Revise(correction.Reason);
            },
            cancellation
        );

    public Task<SessionView> SignAsync(Guid id, Signature signature, CancellationToken cancellation) =>
        sessions.ChangeAsync(
            id,
            async (db, session) =>
            {
                session.Sign(signature.Revision);
                var assessment = await db
                    .Assessments.Where(found => found.SessionId == id && found.Revision == signature.Revision)
                    .Where(found => found.Failure == null || found.Measurements.Any())
                    .SingleOrDefaultAsync(cancellation)
                    ?? throw RefusalException.Conflict("Nothing was measured, so there is nothing to sign.");
                if (signature.DecisionsSeen is { } seen && seen != (assessment.Decisions?.Count ?? 0))
                    throw RefusalException.Conflict("A value has been reviewed meanwhile. Look at it before signing.");
                (assessment.SignedBy, assessment.SignedAt) = (caller.Name, time.GetUtcNow());
            },
            cancellation
        );

    /// <summary>It is analysed again, because the trackers started from the wrong hand's profile.</summary>
    public Task<SessionView> MoveAsync(Guid id, Move move, CancellationToken cancellation) =>
        sessions.ChangeAsync(
            id,
            async (db, session) =>
            {
                var (reason, patient, side) = (
                    UserText.Required(move.Reason, "reason", 250),
                    await db.GetPatientAsync(move.PatientId, cancellation),
                    move.Side ?? session.Side
                );
                if (
                    session.Purpose != Recordings.Wire.SessionPurpose.Assessment
                    || (session.PatientId, session.Side) == (patient.Id, side)
                )
                {
                    throw RefusalException.Invalid("Choose another patient, or the other hand, for an assessment.");
                }

                // The other patient goes unnamed: this record now belongs to someone else.
                var account =
                    $"Moved from {(patient.Id == session.PatientId ? "the other hand" : "another patient")}: {reason}";
                session.Revise(account);
                await LockAsync(db, id, cancellation);
                (session.PatientId, session.Side, session.RestartsProfile, session.KnownHand, session.KnownPalm) = (
                    patient.Id,
                    side,
                    false,
                    null,
                    null
                );

                // Earlier revisions name the profile that they started from, which is the other patient's.
                foreach (
                    var earlier in await db.Assessments.Where(made => made.SessionId == id).ToListAsync(cancellation)
                )
                {
                    earlier.Provenance = earlier.Provenance with { KnownHand = null, KnownPalm = null };
                }

                await db
                    .Measurements.Where(measurement => measurement.SessionId == id)
                    .ExecuteUpdateAsync(
                        row =>
                            row.SetProperty(measurement => measurement.PatientId, patient.Id)
                                .SetProperty(measurement => measurement.IsSuperseded, true),
                        cancellation
                    );
                db.Add(Filing(id, account));
            },
            cancellation
        );

    /// <param name="isDeleted">False takes it out again.</param>
    public Task<SessionView> BinAsync(Guid id, bool isDeleted, CancellationToken cancellation) =>
        sessions.ChangeAsync(
            id,
            async (db, session) =>
            {
                if (isDeleted == session.DeletedAt is not null)
                    return;
                session.PutInBin(isDeleted ? time.GetUtcNow() : null);
                await LockAsync(db, id, cancellation);
                await db.SupersedeAsync(
                    id,
                    cancellation,
                    except: isDeleted ? null : (await db.GetAssessmentAsync(id, null, cancellation)).Id
                );
                db.Add(Filing(id, isDeleted ? "Put in the bin." : "Restored from the bin."));
            },
            cancellation
        );

    public async Task PurgeAsync(Guid id, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        var purged = await db.GetSessionAsync(id, cancellation);
        if (purged.SignedRevision is not null && !caller.May(Right.Administer))
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden,
                "This session has been signed, so only an administrator may delete it for good."
            );
        }

        if (
            await db
                .Sessions.Where(session => session.Id == id && session.DeletedAt != null)
                .ExecuteDeleteAsync(cancellation) == 0
        )
        {
            throw RefusalException.NotFound("session in the bin");
        }

        db.Note(AuditKind.Change, "Deleted a session for good", new(purged.PatientId, id));
        await recordings.DeleteAndCommitAsync(db, [id], cancellation);
    }

    public async Task<RemarkView> RemarkAsync(Guid id, RemarkInput input, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var session = await db.GetSessionAsync(id, cancellation);
        var (text, at) = input.Kind switch
        {
            RemarkKind.Note when input.AtSeconds is null or (>= 0 and <= LatestMomentSeconds) => (
                UserText.Paragraphs(input.Text, "note", 4000),
                input.AtSeconds
            ),
            RemarkKind.Note or RemarkKind.Filing => throw RefusalException.Invalid(
                "Give a note, a mark or a prompt, at a moment of the recording."
            ),
            _ when session.State > SessionState.Recording
                    || (session.State, input.Kind) == (SessionState.Ready, RemarkKind.Mark) =>
                throw RefusalException.Conflict("This session is not recording."),
            RemarkKind.Mark => (
                UserText.Optional(input.Text, "mark", 120) ?? "Marked",
                (await feed.GlanceAsync(id))?.Update.Elapsed
            ),
            _ => (
                UserText.Required(input.Text, "prompt", 120),
                session.State == SessionState.Recording ? (await feed.GlanceAsync(id))?.Update.Elapsed : null
            ),
        };
        if (await db.Remarks.CountAsync(remark => remark.SessionId == id, cancellation) >= MostRemarks)
            throw RefusalException.Conflict($"A session holds at most {MostRemarks} notes, marks and prompts.");
        var added = db.Add(
            new Remark
            {
                SessionId = id,
                Kind = input.Kind,
                Text = text,
                AtSeconds = at is { } seconds ? Math.Round(seconds, 2) : null,
                Author = caller.Name,
                MadeAt = time.GetUtcNow(),
            }
        ).Entity;
        await db.SaveChangesAsync(cancellation);
        if (input.Kind != RemarkKind.Note)
            await feed.AnnotateAsync(id, input.Kind == RemarkKind.Prompt ? text : null);
        return added.ToView();
    }

    /// <summary>
    /// A decision locks the session before its measurements. Keeping to that order prevents a deadlock.
    /// </summary>
    private static Task<int> LockAsync(HandLabDb db, Guid id, CancellationToken cancellation) =>
        db.Database.ExecuteSqlAsync($"SELECT 1 FROM sessions WHERE id = {id} FOR NO KEY UPDATE", cancellation);

    private Remark Filing(Guid sessionId, string text) =>
        new()
        {
            SessionId = sessionId,
            Kind = RemarkKind.Filing,
            Text = text,
            Author = caller.Name,
            MadeAt = time.GetUtcNow(),
        };
}
