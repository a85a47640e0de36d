using HandLab.Server.Database;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Audit;

public enum AuditKind
{
    SignIn,
    Read,
    Change,
    Export,

    /// <summary>Someone asked for a patient or a session that is not theirs, or not there.</summary>
    Refusal,
}

internal readonly record struct AuditSubject(Guid? PatientId, Guid? SessionId = null);

/// <summary>One thing that someone did. It names a patient only by id and holds no value, so it can outlast their erasure. The database refuses to change it.</summary>
internal sealed class AuditEntry
{
    public long Id { get; init; }
    public DateTimeOffset At { get; init; }

    /// <summary>Null for a sign-in under an unknown name.</summary>
    public string? UserName { get; init; }

    public string? Address { get; init; }
    public AuditKind Kind { get; init; }
    public required string What { get; init; }
    public Guid? PatientId { get; init; }
    public Guid? SessionId { get; init; }
}

internal sealed class AuditTable : IEntityTypeConfiguration<AuditEntry>
{
    public void Configure(EntityTypeBuilder<AuditEntry> builder)
    {
        builder.Property(entry => entry.At).HasDefaultValueSql("now()");
        builder.HasIndex(entry => entry.At);
        builder.HasIndex(entry => entry.PatientId);
    }
}

/// <summary>An entry is saved with whatever else waits in the context, so that a change and its record stand or fall together.</summary>
internal static class AuditNotes
{
    public static void Note(this HandLabDb db, AuditKind kind, string what, AuditSubject subject = default) =>
        db.Add(
            new AuditEntry
            {
                UserName = db.Caller.Name,
                Address = db.Caller.Address,
                Kind = kind,
                What = what,
                PatientId = subject.PatientId,
                SessionId = subject.SessionId,
            }
        );

    public static void NoteSignIn(this HandLabDb db, string? userName, string what, HttpContext context) =>
        db.Add(
            new AuditEntry
            {
                UserName = userName,
                Address = context.Connection.RemoteIpAddress?.ToString(),
                Kind = AuditKind.SignIn,
                What = what,
            }
        );
}
