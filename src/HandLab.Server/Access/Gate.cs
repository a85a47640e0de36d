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
            await reads.NoteAsync(db, route, context, subject, isRefused: hidden is not null);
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
            return (new(Guid.TryParse(context.Request.Query["patientId"], out var asked) ? asked : null), null);
        switch (route.RoutePattern.RawText!.Split('{')[0].TrimEnd('/').Split('/')[^1])
        {
            case "patients":
                return (new(id), await db.Patients.AnyAsync(patient => patient.Id == id, context.RequestAborted) ? null : "patient");
            case "sessions" or "bin":
                var found = await db.Sessions.Where(session => session.Id == id).Select(session => new { session.PatientId }).SingleOrDefaultAsync(context.RequestAborted);
                return (new(found?.PatientId, id), found is null ? "session" : null);
            default:
                return (default, null);
        }
    }
}
