using System.Text.Json.Serialization;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Patients;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Privacy;

/// <param name="IsGiven">False if the patient refuses, or withdraws it.</param>
/// <param name="Note">Such as which form was signed.</param>
public sealed record ConsentInput([property: JsonRequired] bool IsGiven, string? Note = null);

public sealed record ConsentView(bool IsGiven, string? Note, DateTimeOffset NotedAt, string NotedBy);

/// <summary>What a patient said about being recorded. The latest holds, and the earlier ones are kept.</summary>
internal sealed class Consent
{
    public long Id { get; init; }
    public Guid PatientId { get; init; }
    public bool IsGiven { get; init; }
    public string? Note { get; init; }
    public DateTimeOffset NotedAt { get; init; }
    public required string NotedBy { get; init; }
}

internal sealed class ConsentTable : IEntityTypeConfiguration<Consent>
{
    public void Configure(EntityTypeBuilder<Consent> builder) =>
        builder.HasOne<Patient>().WithMany().HasForeignKey(consent => consent.PatientId);
}

internal static class Consents
{
    /// <summary>The latest first.</summary>
    public static Task<ConsentView[]> GetConsentsAsync(
        this HandLabDb db,
        Guid? patientId,
        CancellationToken cancellation
    ) =>
        db
            .Consents.Where(consent => consent.PatientId == patientId)
            .OrderByDescending(consent => consent.Id)
            .Select(consent => new ConsentView(consent.IsGiven, consent.Note, consent.NotedAt, consent.NotedBy))
            .ToArrayAsync(cancellation);

    public static async Task<ConsentView[]> AddConsentAsync(
        this HandLabDb db,
        Guid patientId,
        ConsentInput input,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var patient = await db.GetPatientAsync(patientId, cancellation);
        db.Add(
            new Consent
            {
                PatientId = patient.Id,
                IsGiven = input.IsGiven,
                Note = UserText.Optional(input.Note, "note", 200),
                NotedAt = now,
                NotedBy = db.Caller.Name,
            }
        );
        await db.SaveChangesAsync(cancellation);
        return await db.GetConsentsAsync(patientId, cancellation);
    }

    /// <summary>Many clinics keep consent on paper, so only a noted refusal stops a recording.</summary>
    public static async Task RequireNoRefusalAsync(this HandLabDb db, Guid? patientId, CancellationToken cancellation)
    {
        if (await db.GetConsentsAsync(patientId, cancellation) is [{ IsGiven: false }, ..])
        {
            throw RefusalException.Conflict(
                "Consent to be recorded has been refused or withdrawn. A therapist must note new consent first."
            );
        }
    }
}
