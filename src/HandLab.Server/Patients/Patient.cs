using HandLab.Kinematics;
using HandLab.Server.Api;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Patients;

/// <summary>A patient's details as entered. Only the name is needed.</summary>
/// <param name="OnsetDate">The day of the injury, surgery or stroke.</param>
public sealed record PatientInput(
    string? Name,
    string? RecordNumber = null,
    DateOnly? BirthDate = null,
    string? Diagnosis = null,
    Side? AffectedSide = null,
    DateOnly? OnsetDate = null
);

/// <param name="IsDemo">An invented patient, whose recordings are simulated.</param>
public sealed record PatientView(
    Guid Id,
    string Name,
    string? RecordNumber,
    DateOnly? BirthDate,
    string? Diagnosis,
    Side? AffectedSide,
    DateOnly? OnsetDate,
    bool IsDemo
);

internal sealed class Patient
{
    public Guid Id { get; init; } = Guid.CreateVersion7();
    public string Name { get; private set; } = "";
    public string? RecordNumber { get; private set; }
    public DateOnly? BirthDate { get; private set; }
    public string? Diagnosis { get; private set; }
    public Side? AffectedSide { get; private set; }
    public DateOnly? OnsetDate { get; private set; }
    public bool IsDemo { get; init; }

    /// <summary>PostgreSQL's row version, so that two edits cannot overwrite each other.</summary>
    public uint Version { get; private set; }

    public Patient Apply(PatientInput input, DateTimeOffset now)
    {
        DateOnly? Past(DateOnly? date, string field) => date is { } day ? UserText.Past(day, field, now) : null;

        (Name, RecordNumber, Diagnosis, BirthDate, OnsetDate, AffectedSide) = (
            UserText.Required(input.Name, "name", 200),
            UserText.Optional(input.RecordNumber, "record number", 64),
            UserText.Optional(input.Diagnosis, "diagnosis", 200),
            Past(input.BirthDate, "date of birth"),
            Past(input.OnsetDate, "date of injury or surgery"),
            input.AffectedSide
        );
        return this;
    }

    public PatientView ToView() => new(Id, Name, RecordNumber, BirthDate, Diagnosis, AffectedSide, OnsetDate, IsDemo);
}

internal sealed class PatientTable : IEntityTypeConfiguration<Patient>
{
    public void Configure(EntityTypeBuilder<Patient> builder)
    {
        builder.HasIndex(patient => patient.Name);
        builder.HasIndex(patient => patient.RecordNumber).IsUnique();
        builder.Property(patient => patient.Version).IsRowVersion();
    }
}
