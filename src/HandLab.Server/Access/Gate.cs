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
            var (subject, isRefused, hidden) = await FindSubjectAsync(db, route, context);
            await reads.NoteAsync(db, route, context, subject, isRefused);
            if (hidden is not null)
            {
                // The page that says so can only be got, not posted to.
                context.Response.StatusCode =
                    context.Request.IsForPrograms() || !HttpMethods.IsGet(context.Request.Method)
                        ? throw RefusalException.NotFound(hidden)
                        : StatusCodes.Status404NotFound;
                return;
            }
        }

        using var held = connections.Hold(context);
        await next(context);
    }

    /// <summary>A route says what it is about by the word before its first id.</summary>
    /// <returns>With what to call it, if the caller may not know that it exists.</returns>
    private static async Task<(AuditSubject Subject, bool IsRefused, string? Hidden)> FindSubjectAsync(
        HandLabDb db,
        RouteEndpoint route,
        HttpContext context
    )
    {
        var id = Guid.Empty;
        var kind =
            route.RoutePattern.Parameters is [var first, ..]
            && Guid.TryParse(context.GetRouteValue(first.Name) as string, out id)
                ? route.RoutePattern.RawText!.Split('{')[0].TrimEnd('/').Split('/')[^1]
                : null;
        Task<bool> SeesAsync(Guid patientId) =>
            db.Patients.AnyAsync(patient => patient.Id == patientId, context.RequestAborted);
        Task<Guid?[]> OwnerAsync(IQueryable<Sessions.Session> among) =>
            among
                .Where(session => session.Id == id)
                .Select(session => session.PatientId)
                .ToArrayAsync(context.RequestAborted);
        return kind switch
        {
            "patients" => await SeesAsync(id) ? (new(id), false, null) : (new(id), true, "patient"),
            "sessions" or "bin" => await OwnerAsync(db.Sessions) is [var whose]
                ? (new(whose, id), false, null)
                : (new((await OwnerAsync(db.Sessions.IgnoreQueryFilters())).FirstOrDefault(), id), true, "session"),

            // A search for someone else's patient finds nothing, which is no reading of their record.
            _ when Guid.TryParse(context.Request.Query["patientId"], out var searched) => (
                new(searched),
                !db.Caller.SeesEveryone && !await SeesAsync(searched),
                null
            ),
            _ => default,
        };
    }
}
