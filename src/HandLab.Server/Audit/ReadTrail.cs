using System.Text.RegularExpressions;
using HandLab.Server.Api;
using HandLab.Server.Database;
using Microsoft.Extensions.Caching.Memory;

namespace HandLab.Server.Audit;

/// <summary>Notes what is read, before it is sent. It keeps the route and not the address, whose query may hold a name.</summary>
internal sealed partial class ReadTrail(IMemoryCache recent)
{
    // A replay asks for many pictures a second.
    private static readonly TimeSpan RepeatsNotedEvery = TimeSpan.FromMinutes(1);

    public Task NoteAsync(HandLabDb db, RouteEndpoint route, HttpContext context, AuditSubject subject, bool isRefused)
    {
        var path = "/" + Constraint().Replace(route.RoutePattern.RawText!, "").Trim('/');
        var what = context.Request.IsForPrograms() ? $"{context.Request.Method} {path}" : $"Page {path}";
        return isRefused ? NoteAsync(db, AuditKind.Refusal, what, subject)
            : !HttpMethods.IsGet(context.Request.Method) || WithoutPatients().IsMatch(path) ? Task.CompletedTask
            : NoteAsync(db, Download().IsMatch(path) ? AuditKind.Export : AuditKind.Read, what, subject);
    }

    public async Task NoteAsync(HandLabDb db, AuditKind kind, string what, AuditSubject subject)
    {
        var key = (db.Caller.PassId, kind, what, subject);
        if (kind != AuditKind.Export && recent.TryGetValue(key, out _))
            return;
        db.Note(kind, what, subject);
        await db.SaveChangesAsync();
        recent.Set(key, true, RepeatsNotedEvery);
    }

    [GeneratedRegex(":[a-z]+(?=})")]
    private static partial Regex Constraint();

    [GeneratedRegex(@"(\.[a-z]+|/recording)$")]
    private static partial Regex Download();

    [GeneratedRegex(
        @"^/($|_blazor|_framework|hubs|health|openapi|not-|sign-in|account|home$|api/v1/(me|protocols|measures|stations/checkerboard)\b)"
    )]
    private static partial Regex WithoutPatients();
}
