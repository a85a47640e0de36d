using HandLab.Server.Assessments;
using HandLab.Server.Calibrations;
using HandLab.Server.Database;
using HandLab.Server.History;
using HandLab.Server.Home;
using HandLab.Server.Patients;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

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
        model.Entity<Patient>().HasQueryFilter(patient => db.Caller.SeesEveryone
            || db.CareTeams.Where(member => member.UserId == db.Caller.UserId).Select(member => member.PatientId).Contains(patient.Id));

        // A station's own calibration has no patient.
        model.Entity<Session>().HasQueryFilter(session => db.Caller.SeesEveryone || session.PatientId == null
            || db.CareTeams.Where(member => member.UserId == db.Caller.UserId).Select(member => member.PatientId).Contains(session.PatientId.Value));
        model.Entity<Measurement>().HasQueryFilter(OfMeasurements, value => db.Caller.SeesEveryone
            || db.CareTeams.Where(member => member.UserId == db.Caller.UserId).Select(member => member.PatientId).Contains(value.PatientId));
        model.Entity<PatientEvent>().HasQueryFilter(happening => db.Caller.SeesEveryone
            || db.CareTeams.Where(member => member.UserId == db.Caller.UserId).Select(member => member.PatientId).Contains(happening.PatientId));
        model.Entity<Goal>().HasQueryFilter(goal => db.Caller.SeesEveryone
            || db.CareTeams.Where(member => member.UserId == db.Caller.UserId).Select(member => member.PatientId).Contains(goal.PatientId));
        model.Entity<HomeLink>().HasQueryFilter(link => db.Caller.SeesEveryone
            || db.CareTeams.Where(member => member.UserId == db.Caller.UserId).Select(member => member.PatientId).Contains(link.PatientId));
        model.Entity<Consent>().HasQueryFilter(consent => db.Caller.SeesEveryone
            || db.CareTeams.Where(member => member.UserId == db.Caller.UserId).Select(member => member.PatientId).Contains(consent.PatientId));

        model.Entity<Assessment>().HasQueryFilter(assessment => db.Caller.SeesEveryone || db.Sessions.Any(session => session.Id == assessment.SessionId));
        model.Entity<Calibration>().HasQueryFilter(calibration => db.Caller.SeesEveryone || db.Sessions.Any(session => session.Id == calibration.SessionId));
        model.Entity<Remark>().HasQueryFilter(remark => db.Caller.SeesEveryone || db.Sessions.Any(session => session.Id == remark.SessionId));
        model.Entity<Series>().HasQueryFilter(series => db.Caller.SeesEveryone || db.Assessments.Any(assessment => assessment.Id == series.AssessmentId));
        model.Entity<Replay>().HasQueryFilter(replay => db.Caller.SeesEveryone || db.Assessments.Any(assessment => assessment.Id == replay.AssessmentId));
    }
}
