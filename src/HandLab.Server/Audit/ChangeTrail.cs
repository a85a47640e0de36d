using System.Text.Json;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.History;
using HandLab.Server.Home;
using HandLab.Server.Patients;
using HandLab.Server.Privacy;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace HandLab.Server.Audit;

/// <summary>Notes what a user is about to save, from a page or the API alike: which fields of which record, and never their values.</summary>
internal static class ChangeTrail
{
    public static void NoteChanges(this HandLabDb db)
    {
        foreach (var entry in db.ChangeTracker.Entries().Where(entry => entry.State != EntityState.Unchanged).ToArray())
        {
            if (Describe(db, entry.Entity) is not var (noun, subject))
                continue;
            db.Note(
                AuditKind.Change,
                entry.State switch
                {
                    EntityState.Added => $"Added {noun}",
                    EntityState.Deleted => $"Removed {noun}",
                    _ => $"Changed {noun}: {Fields(entry)}",
                },
                subject
            );
            if (
                entry is { Entity: Session moved, State: EntityState.Modified }
                && entry.OriginalValues.GetValue<Guid?>(nameof(Session.PatientId)) is { } former
                && former != moved.PatientId
            )
            {
                db.Note(AuditKind.Change, "Moved a session to another patient", new(former, moved.Id));
            }
        }
    }

    private static (string Noun, AuditSubject Subject)? Describe(HandLabDb db, object record)
    {
        AuditSubject OfSession(Guid id) => new(db.Sessions.Local.FindEntry(id)?.Entity.PatientId, id);
        return record switch
        {
            Patient patient => ("a patient", new(patient.Id)),
            Session session => ("a session", new(session.PatientId, session.Id)),
            Assessment assessment => ("an assessment", OfSession(assessment.SessionId)),
            Remark { Kind: not RemarkKind.Filing } remark => (
                $"a {remark.Kind.ToString().ToLowerInvariant()}",
                OfSession(remark.SessionId)
            ),
            PatientEvent happening => ("an event", new(happening.PatientId)),
            Goal goal => ("a goal", new(goal.PatientId)),
            HomeLink link => ("a home link", new(link.PatientId)),
            Consent consent => (consent.IsGiven ? "consent" : "a withdrawal of consent", new(consent.PatientId)),
            TeamMember { User: { } user } member => ($"care team member {user.UserName}", new(member.PatientId)),
            PairingCode => ("a pairing code", default),
            _ => null,
        };
    }

    private static string Fields(EntityEntry entry) =>
        string.Join(
            ", ",
            entry
                .Properties.Where(field => field.IsModified)
                .Select(field => JsonNamingPolicy.KebabCaseLower.ConvertName(field.Metadata.Name).Replace('-', ' '))
        );
}
