using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Patients;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Audit;

/// <param name="PatientName">Null once they are erased.</param>
public sealed record AuditView(
    long Id,
    DateTimeOffset At,
    string? UserName,
    string? Address,
    AuditKind Kind,
    string What,
    Guid? PatientId,
    string? PatientName,
    Guid? SessionId
);

/// <summary>Which entries to find. Whatever is null does not narrow it.</summary>
/// <param name="Patient">Words of a name, a record number or a diagnosis.</param>
internal sealed record AuditSearch(
    string? User = null,
    string? Kind = null,
    string? Patient = null,
    Guid? PatientId = null,
    DateOnly? From = null,
    DateOnly? To = null
)
{
    public Task<Page<AuditView>> RunAsync(HandLabDb db, PageRequest page, CancellationToken cancellation)
    {
        db.Caller.Require(Right.Administer);
        var (start, end) = UserText.Days(From, To);
        AuditKind? kind = string.IsNullOrEmpty(Kind)
            ? null
            : Enum.GetValues<AuditKind>()
                .Cast<AuditKind?>()
                .FirstOrDefault(known => Kind.Equals(known.ToString(), StringComparison.OrdinalIgnoreCase))
                ?? throw RefusalException.Invalid("The kind is signIn, read, change, export or refusal.");
        var entries = db
            .AuditLog.AsNoTracking()
            .Where(entry =>
                (kind == null || entry.Kind == kind)
                && (PatientId == null || entry.PatientId == PatientId)
                && (start == null || entry.At >= start)
                && (end == null || entry.At < end)
            );
        foreach (var pattern in UserText.Patterns(User))
            entries = entries.Where(entry => EF.Functions.ILike(entry.UserName!, pattern, @"\"));
        if (!string.IsNullOrWhiteSpace(Patient) && db.SearchPatients(Patient) is var named)
            entries = entries.Where(entry => named.Any(patient => patient.Id == entry.PatientId));
        return page.OfAsync(
            entries
                .Select(entry => new
                {
                    entry,
                    name = db
                        .Patients.Where(patient => patient.Id == entry.PatientId)
                        .Select(patient => patient.Name)
                        .FirstOrDefault(),
                })
                .OrderByDescending(row => row.entry.Id),
            row => new AuditView(
                row.entry.Id,
                row.entry.At,
                row.entry.UserName,
                row.entry.Address,
                row.entry.Kind,
                row.entry.What,
                row.entry.PatientId,
                row.name,
                row.entry.SessionId
            ),
            cancellation
        );
    }
}
