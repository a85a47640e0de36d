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
    /// <param name="db">EF Core puts the context that runs each query in its place.</param>
    public static void FilterByCareTeam(this ModelBuilder model, HandLabDb db)
    {
        model.Entity<Patient>().HasQueryFilter(patient => db.Caller.SeesEveryone || db.CareTeams.Any(member => member.PatientId == patient.Id && member.UserId == db.Caller.UserId));

        // A station's own calibration has no patient.
        model.Entity<Session>().HasQueryFilter(session => db.Caller.SeesEveryone || session.PatientId == null || db.Patients.Any(patient => patient.Id == session.PatientId));
        model.Entity<Measurement>().HasQueryFilter(value => db.Caller.SeesEveryone || db.Patients.Any(patient => patient.Id == value.PatientId));
        model.Entity<PatientEvent>().HasQueryFilter(happening => db.Caller.SeesEveryone || db.Patients.Any(patient => patient.Id == happening.PatientId));
        model.Entity<Goal>().HasQueryFilter(goal => db.Caller.SeesEveryone || db.Patients.Any(patient => patient.Id == goal.PatientId));
        model.Entity<HomeLink>().HasQueryFilter(link => db.Caller.SeesEveryone || db.Patients.Any(patient => patient.Id == link.PatientId));
        model.Entity<Consent>().HasQueryFilter(consent => db.Caller.SeesEveryone || db.Patients.Any(patient => patient.Id == consent.PatientId));

        model.Entity<Assessment>().HasQueryFilter(assessment => db.Caller.SeesEveryone || db.Sessions.Any(session => session.Id == assessment.SessionId));
        model.Entity<Calibration>().HasQueryFilter(calibration => db.Caller.SeesEveryone || db.Sessions.Any(session => session.Id == calibration.SessionId));
        model.Entity<Remark>().HasQueryFilter(remark => db.Caller.SeesEveryone || db.Sessions.Any(session => session.Id == remark.SessionId));
        model.Entity<Series>().HasQueryFilter(series => db.Caller.SeesEveryone || db.Assessments.Any(assessment => assessment.Id == series.AssessmentId));
        model.Entity<Replay>().HasQueryFilter(replay => db.Caller.SeesEveryone || db.Assessments.Any(assessment => assessment.Id == replay.AssessmentId));
    }
}
