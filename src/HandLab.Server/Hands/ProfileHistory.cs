using HandLab.Kinematics;
using HandLab.Kinematics.Measures;
using HandLab.Messages;
using HandLab.Server.Database;
using HandLab.Server.Sessions;
using HandLab.Tracking.Anatomy.Profile;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Hands;

/// <summary>One visit's part in a profile.</summary>
/// <param name="Subject">Whether it measured the hand's length, or with stickers the palm's.</param>
/// <param name="Measured">That length at this visit alone; null without depth.</param>
/// <param name="Settled">The profile's after it; null while no depth camera has seen the hand.</param>
/// <param name="Objection">Why the visit was kept out; null if it was absorbed.</param>
public sealed record ProfileVisit(
    Guid SessionId,
    DateTimeOffset At,
    Subject Subject,
    Millimetres? Measured,
    Millimetres? Settled,
    string? Objection
)
{
    public Message? ObjectionCode { get; init; }
}

/// <summary>A hand's profile, and the visits that it was made from, oldest first.</summary>
public sealed record ProfileView(HandSize? Hand, PalmSize? Palm, IReadOnlyList<ProfileVisit> Visits);

/// <summary>The profile is never stored. It is worked out from the visits, so moving or deleting one puts it right at once.</summary>
internal sealed record ProfileHistory(AnatomyBelief Belief, IReadOnlyList<ProfileVisit> Visits)
{
    public ProfileView ToView() =>
        new(HandSize.From(Belief.Hand?.Profile), PalmSize.From(Belief.Palm?.Profile), Visits);

    /// <summary>What was known of a session's hand before it.</summary>
    public static async Task<AnatomyBelief> BeforeAsync(
        HandLabDb db,
        Session session,
        DateTimeOffset start,
        CancellationToken cancellation
    ) =>
        session.RestartsProfile
            ? new()
            : (
                await OfAsync(db, session.PatientId, session.Side, session.Source.IsStandIn(), start, cancellation)
            ).Belief;

    /// <summary>By session, why its hand may not be this patient's.</summary>
    public static async Task<Dictionary<Guid, string?>> ObjectionsAsync(
        HandLabDb db,
        Guid patientId,
        CancellationToken cancellation
    )
    {
        List<ProfileVisit> visits = [];
        foreach (
            var (side, isSimulated) in Enum.GetValues<Side>().SelectMany(side => new[] { (side, false), (side, true) })
        )
        {
            visits.AddRange((await OfAsync(db, patientId, side, isSimulated, null, cancellation)).Visits);
        }

        return visits.ToDictionary(visit => visit.SessionId, visit => visit.Objection);
    }

    /// <param name="isSimulated">A simulation never shapes a patient's profile, so it has one of its own. Null gives the patient's, if there is one.</param>
    /// <param name="before">Null for all visits.</param>
    public static async Task<ProfileHistory> OfAsync(
        HandLabDb db,
        Guid? patientId,
        Side side,
        bool? isSimulated,
        DateTimeOffset? before,
        CancellationToken cancellation
    )
    {
        var rows = await (
            from session in db.Visits()
            join assessment in db.Assessments
                on new { session.Id, session.Revision } equals new { Id = assessment.SessionId, assessment.Revision }
            where
                session.PatientId == patientId
                && session.Side == side
                && (before == null || session.StartedAt < before)
                && (assessment.Hand != null || assessment.Palm != null)
            orderby session.StartedAt
            select new
            {
                session.Id,
                session.StartedAt,
                session.RestartsProfile,
                IsSimulated = session.Source.IsStandIn(),
                assessment.Hand,
                assessment.Palm,
                assessment.SawOtherSide,
            }
        ).ToListAsync(cancellation);

        var (belief, visits) = (new AnatomyBelief(), new List<ProfileVisit>());
        foreach (
            var row in rows.Where(row =>
                row.IsSimulated == (isSimulated ?? rows.TrueForAll(other => other.IsSimulated))
            )
        )
        {
            if (row.RestartsProfile)
                (belief, visits) = (new(), []);
            var seen = AnatomyBelief.Of(row.Hand?.ToProfile(), row.Palm?.ToProfile());
            var objection = row.SawOtherSide ? CautionCodes.ProfileOtherSide : belief.Objection(seen);
            belief = objection is null ? belief.Given(seen) : belief;
            var subject = row.Hand is null ? Subject.Wrist : Subject.Fingers;
            visits.Add(
                new(
                    row.Id,
                    row.StartedAt.GetValueOrDefault(),
                    subject,
                    LengthOf(seen, subject),
                    LengthOf(belief, subject),
                    objection?.ToString()
                )
                {
                    ObjectionCode = objection,
                }
            );
        }

        return new(belief, visits);
    }

    private static Millimetres? LengthOf(AnatomyBelief belief, Subject subject) =>
        (
            subject == Subject.Fingers
                ? (belief.Hand?.Dimensions.HasScale, belief.Hand?.Length)
                : (belief.Palm?.Dimensions.HasScale, belief.Palm?.Length)
        )
            is (true, Estimate length)
            ? Millimetres.Of(length.Value, length.Sd)
            : null;
}
