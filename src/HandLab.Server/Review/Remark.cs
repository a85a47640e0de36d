using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Review;

public enum RemarkKind
{
    Note,

    /// <summary>A moment that was marked during the recording.</summary>
    Mark,

    /// <summary>Words that were sent to the patient's screen.</summary>
    Prompt,

    /// <summary>HandLab's record that the session was moved, put in the bin or restored.</summary>
    Filing,
}

/// <param name="AtSeconds">The moment in the recording that it is about. A mark or a prompt gets the present one.</param>
public sealed record RemarkInput(string? Text, RemarkKind Kind = RemarkKind.Note, double? AtSeconds = null);

public sealed record RemarkView(
    Guid Id,
    RemarkKind Kind,
    string Text,
    double? AtSeconds,
    string Author,
    DateTimeOffset MadeAt
);

/// <summary>Something said about a session. It is only ever added to, so it belongs to no one revision.</summary>
internal sealed class Remark
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public Guid SessionId { get; init; }

    public RemarkKind Kind { get; init; }

    public required string Text { get; init; }

    public double? AtSeconds { get; init; }

    public required string Author { get; init; }

    public DateTimeOffset MadeAt { get; init; }

    public RemarkView ToView() => new(Id, Kind, Text, AtSeconds, Author, MadeAt);

    public static async Task<RemarkView[]> OfAsync(
        Database.HandLabDb db,
        Guid sessionId,
        CancellationToken cancellation
    ) =>
        [
            .. (
                await db
                    .Remarks.AsNoTracking()
                    .Where(remark => remark.SessionId == sessionId)
                    .OrderBy(remark => remark.MadeAt)
                    .ToListAsync(cancellation)
            ).Select(remark => remark.ToView()),
        ];
}

internal sealed class RemarkTable : IEntityTypeConfiguration<Remark>
{
    public void Configure(EntityTypeBuilder<Remark> builder) =>
        builder.HasOne<Session>().WithMany().HasForeignKey(remark => remark.SessionId);
}
