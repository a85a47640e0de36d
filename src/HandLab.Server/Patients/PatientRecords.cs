using HandLab.Server.Api;
using HandLab.Server.Database;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Patients;

/// <summary>What the pages and the API both do with patients.</summary>
internal static class PatientRecords
{
    public static async Task<Patient> GetPatientAsync(this HandLabDb db, Guid id, CancellationToken cancellation) =>
        await db.Patients.FindAsync([id], cancellation) ?? throw RefusalException.NotFound("patient");

    /// <summary>Patients whose name, record number or diagnosis holds every word of the search.</summary>
    public static IOrderedQueryable<Patient> SearchPatients(this HandLabDb db, string? search)
    {
        var patients = db.Patients.AsNoTracking();
        foreach (var pattern in UserText.Patterns(search))
        {
            patients = patients.Where(patient =>
                EF.Functions.ILike(patient.Name + " " + patient.RecordNumber + " " + patient.Diagnosis, pattern, @"\")
            );
        }

        return patients.OrderBy(patient => patient.Name).ThenBy(patient => patient.Id);
    }

    /// <param name="id">Null adds a patient.</param>
    /// <param name="version">The version that the editor saw, if it knows.</param>
    public static async Task<Patient> SavePatientAsync(
        this HandLabDb db,
        Guid? id,
        uint? version,
        PatientInput input,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var patient = (
            id is null ? db.Add(new Patient()).Entity : await db.GetPatientAsync(id.Value, cancellation)
        ).Apply(input, now);
        if (version is not null)
            db.Entry(patient).Property(stored => stored.Version).OriginalValue = version.Value;
        try
        {
            await db.SaveChangesAsync(cancellation);
            return patient;
        }
        catch (DbUpdateConcurrencyException)
        {
            throw RefusalException.Conflict(
                "Someone else has changed this patient meanwhile. Reload to see their changes."
            );
        }
        catch (DbUpdateException error) when (HandLabDb.IsDuplicate(error))
        {
            throw RefusalException.Conflict("Another patient already has this record number.");
        }
    }
}
