using System.Linq.Expressions;
using HandLab.Server.Assessments;
using HandLab.Server.Calibrations;
using HandLab.Server.Database;
using HandLab.Server.History;
using HandLab.Server.Home;
using HandLab.Server.Patients;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace HandLab.Server.Privacy;

/// <summary>The one place that decides whose patient is whose. To every query, from wherever, someone else's patient does not exist.</summary>
internal static class CareTeamFilter
{
    /// <summary>A query that joins each measurement to its patient may leave this one out. The patients' own filter then decides, at less cost.</summary>
    public const string OfMeasurements = "measurements";

    /// <param name="db">EF Core puts the context that runs each query in its place.</param>
    public static void FilterByCareTeam(this ModelBuilder model, HandLabDb db)
    {
        // Asked as "is among", PostgreSQL looks those up once for a whole query, and not for each row.
        Expression<Func<Guid, bool>> isSeen = id =>
            db.Caller.SeesEveryone
            || db.CareTeams.Where(member => member.UserId == db.Caller.UserId)
                .Select(member => member.PatientId)
                .Contains(id);
        Expression<Func<T, bool>> Sees<T>(Expression<Func<T, Guid>> patientOf) =>
            Expression.Lambda<Func<T, bool>>(
                ReplacingExpressionVisitor.Replace(isSeen.Parameters[0], patientOf.Body, isSeen.Body),
                patientOf.Parameters
            );

        model.Entity<Patient>().HasQueryFilter(Sees<Patient>(patient => patient.Id));
        model.Entity<Measurement>().HasQueryFilter(OfMeasurements, Sees<Measurement>(value => value.PatientId));
        model.Entity<PatientEvent>().HasQueryFilter(Sees<PatientEvent>(happening => happening.PatientId));
        model.Entity<Goal>().HasQueryFilter(Sees<Goal>(goal => goal.PatientId));
        model.Entity<HomeLink>().HasQueryFilter(Sees<HomeLink>(link => link.PatientId));
        model.Entity<Consent>().HasQueryFilter(Sees<Consent>(consent => consent.PatientId));

        // A station's own calibration has no patient.
        model
            .Entity<Session>()
            .HasQueryFilter(session =>
                db.Caller.SeesEveryone
                || session.PatientId == null
                || db.CareTeams.Where(member => member.UserId == db.Caller.UserId)
                    .Select(member => member.PatientId)
                    .Contains(session.PatientId.Value)
            );

        model
            .Entity<Assessment>()
            .HasQueryFilter(assessment =>
                db.Caller.SeesEveryone || db.Sessions.Any(session => session.Id == assessment.SessionId)
            );
        model
            .Entity<Calibration>()
            .HasQueryFilter(calibration =>
                db.Caller.SeesEveryone || db.Sessions.Any(session => session.Id == calibration.SessionId)
            );
        model
            .Entity<Remark>()
            .HasQueryFilter(remark =>
                db.Caller.SeesEveryone || db.Sessions.Any(session => session.Id == remark.SessionId)
            );
        model
            .Entity<Series>()
            .HasQueryFilter(series =>
                db.Caller.SeesEveryone || db.Assessments.Any(assessment => assessment.Id == series.AssessmentId)
            );
        model
            .Entity<Replay>()
            .HasQueryFilter(replay =>
                db.Caller.SeesEveryone || db.Assessments.Any(assessment => assessment.Id == replay.AssessmentId)
            );
    }
}
