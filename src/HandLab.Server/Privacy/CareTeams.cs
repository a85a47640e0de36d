using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Patients;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Privacy;

public sealed record TeamMemberView(string UserName, Role Role, bool IsDisabled);

internal sealed class TeamMember
{
    public Guid PatientId { get; init; }
    public required string UserId { get; init; }
    public User? User { get; init; }
}

internal sealed class TeamTable : IEntityTypeConfiguration<TeamMember>
{
    public void Configure(EntityTypeBuilder<TeamMember> builder)
    {
        builder.HasKey(member => new { member.PatientId, member.UserId });
        builder.HasOne<Patient>().WithMany().HasForeignKey(member => member.PatientId);
    }
}

/// <summary>What the page and the API both do with a care team.</summary>
internal static class CareTeams
{
    /// <summary>Whoever adds a patient is their first care team.</summary>
    public static void JoinNewPatients(this HandLabDb db, string userId) =>
        db.AddRange(
            db.ChangeTracker.Entries<Patient>()
                .Where(entry => entry.State == EntityState.Added)
                .Select(entry => new TeamMember { PatientId = entry.Entity.Id, UserId = userId })
                .ToList()
        );

    public static async Task<TeamMemberView[]> GetTeamAsync(
        this HandLabDb db,
        Guid patientId,
        CancellationToken cancellation
    )
    {
        await db.GetPatientAsync(patientId, cancellation);
        return await db
            .CareTeams.Where(member => member.PatientId == patientId)
            .Select(member => member.User!)
            .OrderBy(user => user.NormalizedUserName)
            .Select(user => new TeamMemberView(user.UserName!, user.Role, user.IsDisabled))
            .ToArrayAsync(cancellation);
    }

    /// <param name="isMember">False takes them off it.</param>
    public static async Task SetMemberAsync(
        this HandLabDb db,
        Guid patientId,
        string? userName,
        bool isMember,
        CancellationToken cancellation
    )
    {
        await db.GetPatientAsync(patientId, cancellation);
        var user = await Staff.GetAsync(db, userName, cancellation);
        if (!isMember && user.Id == db.Caller.UserId && !db.Caller.SeesEveryone)
        {
            throw RefusalException.Conflict(
                "A colleague on the team, or an administrator, must take you off it. That way the patient always has someone."
            );
        }

        var present = await db.CareTeams.FindAsync([patientId, user.Id], cancellation);
        if (isMember && present is null)
        {
            db.Add(
                new TeamMember
                {
                    PatientId = patientId,
                    UserId = user.Id,
                    User = user,
                }
            );
        }
        else if (!isMember && present is not null)
        {
            db.Remove(present);
        }

        try
        {
            await db.SaveChangesAsync(cancellation);
        }
        catch (DbUpdateException error) when (error is DbUpdateConcurrencyException || HandLabDb.IsDuplicate(error))
        {
            // A colleague has just done the same.
        }
    }
}
