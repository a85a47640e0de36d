using HandLab.Server.Api;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Access;

/// <summary>
/// What every admitted request passes: it names the caller, answers 404 for a patient or a session that they cannot see,
/// notes the reading, and holds the request only as long as its pass or key is valid.
/// </summary>
internal sealed class Gate(RequestDelegate next, ConnectionWatch connections, ReadTrail reads)
{
    public async Task InvokeAsync(HttpContext context, Caller caller, HandLabDb db)
    {
        caller.Become(context.User);
        if (caller.UserId is not null && context.GetEndpoint() is RouteEndpoint route)
        {
            var (subject, hidden) = await FindSubjectAsync(db, route, context);

            // A search for someone else's patient finds nothing, which is no reading of their record.
            var searched = hidden is null && subject == default && Guid.TryParse(context.Request.Query["patientId"], out var asked) ? asked : default(Guid?);
            var isRefused = hidden is not null || (searched is not null && !caller.SeesEveryone && !await db.Patients.AnyAsync(patient => patient.Id == searched, context.RequestAborted));
            await reads.NoteAsync(db, route, context, searched is null ? subject : new(searched), isRefused);
            if (hidden is not null)
            {
                // The page that says so can only be got, not posted to.
                context.Response.StatusCode = context.Request.IsForPrograms() || !HttpMethods.IsGet(context.Request.Method) ? throw RefusalException.NotFound(hidden) : StatusCodes.Status404NotFound;
                return;
            }
        }

        using var held = connections.Hold(context);
        await next(context);
    }

    /// <summary>A route says what it is about by the word before its first id.</summary>
    private static async Task<(AuditSubject Subject, string? Hidden)> FindSubjectAsync(HandLabDb db, RouteEndpoint route, HttpContext context)
    {
        if (route.RoutePattern.Parameters is not [var first, ..] || !Guid.TryParse(context.GetRouteValue(first.Name) as string, out var id))
            return (default, null);
        switch (route.RoutePattern.RawText!.Split('{')[0].TrimEnd('/').Split('/')[^1])
        {
            case "patients":
                return (new(id), await db.Patients.AnyAsync(patient => patient.Id == id, context.RequestAborted) ? null : "patient");
            case "sessions" or "bin":
                var whose = await db.Sessions.IgnoreQueryFilters().Where(session => session.Id == id).Select(session => session.PatientId).SingleOrDefaultAsync(context.RequestAborted);
                return (new(whose, id), await db.Sessions.AnyAsync(session => session.Id == id, context.RequestAborted) ? null : "session");
            default:
                return (default, null);
        }
    }
}
