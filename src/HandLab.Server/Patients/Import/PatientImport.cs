using HandLab.Server.Api;
using HandLab.Server.Database;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Patients.Import;

/// <param name="Patient">As it would be stored; only its name if there is a problem.</param>
/// <param name="IsKnown">The patient is already in HandLab, or earlier in the file, and is left as they are.</param>
public sealed record ImportRow(int Line, PatientInput Patient, bool IsKnown, string? Problem);

/// <summary>What a file would add.</summary>
/// <param name="Needs">"encoding" or "dateOrder" if that must be given before the file can be read; there are then no rows.</param>
/// <param name="Added">How many were stored. A preview stores none.</param>
public sealed record ImportResult(
    string? Needs,
    IReadOnlyList<ImportRow> Rows,
    IReadOnlyList<string> UnusedColumns,
    int Added = 0
);

/// <summary>Adds patients from a spreadsheet's CSV. It never changes one who is already there.</summary>
internal static class PatientImport
{
    public const int LargestBytes = 5 << 20;
    public const string NeedsEncoding = "encoding",
        NeedsDateOrder = "dateOrder";

    /// <param name="store">False only previews. Rows with a problem are never stored, and do not hold up the others.</param>
    public static async Task<ImportResult> RunAsync(
        HandLabDb db,
        byte[] file,
        string? encoding,
        DateOrder? order,
        bool store,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        if (SheetText.Decode(file, encoding) is not { } text)
            return new(NeedsEncoding, [], []);
        var sheet = new PatientSheet(text);
        order ??= SheetDates.Infer(sheet.DateCells);
        if (order is null && sheet.DateCells.Any(SheetDates.DependsOnOrder))
            return new(NeedsDateOrder, [], []);

        var known = new KnownPatients(await db.Patients.AsNoTracking().ToListAsync(cancellation));

        // Numbers are unique in the whole clinic. Whose a taken one is stays unsaid.
        var numbersTaken = await db
            .Patients.IgnoreQueryFilters()
            .Select(patient => patient.RecordNumber)
            .Where(number => number != null)
            .ToHashSetAsync(cancellation);
        List<Patient> added = [];
        ImportRow Read(int line, string[] cells)
        {
            try
            {
                var patient = new Patient().Apply(sheet.ToInput(cells, order), now);
                var isKnown = !known.Add(patient);
                if (!isKnown && numbersTaken.Contains(patient.RecordNumber))
                    throw RefusalException.Invalid("A colleague's patient has this record number.");
                added.AddRange(isKnown ? [] : [patient]);
                return new(
                    line,
                    new(
                        patient.Name,
                        patient.RecordNumber,
                        patient.BirthDate,
                        patient.Diagnosis,
                        patient.AffectedSide,
                        patient.OnsetDate
                    ),
                    isKnown,
                    null
                );
            }
            catch (RefusalException refusal)
            {
                return new(line, new(string.Concat(sheet.NameIn(cells).Take(60))), false, refusal.Message);
            }
        }

        var result = new ImportResult(
            null,
            [.. sheet.Rows.Select(row => Read(row.Line, row.Cells))],
            [.. sheet.UnusedColumns]
        );
        try
        {
            db.AddRange(store ? added : []);
            await db.SaveChangesAsync(cancellation);
            return result with { Added = store ? added.Count : 0 };
        }
        catch (DbUpdateException error) when (HandLabDb.IsDuplicate(error))
        {
            throw RefusalException.Conflict(
                "Someone has just added one of these patients, so nothing was imported. Preview the file again."
            );
        }
    }

    /// <summary>A patient is known by their record number, or where either has none by name and date of birth.</summary>
    private sealed class KnownPatients
    {
        private readonly Dictionary<string, string> _namesByNumber = [];
        private readonly HashSet<(string, DateOnly?)> _all = [],
            _unnumbered = [];

        public KnownPatients(IEnumerable<Patient> stored)
        {
            foreach (var patient in stored)
                Remember(patient);
        }

        /// <summary>False if they are known already.</summary>
        public bool Add(Patient patient)
        {
            if (_namesByNumber.TryGetValue(patient.RecordNumber ?? "", out var name))
            {
                return name.Equals(patient.Name, StringComparison.OrdinalIgnoreCase)
                    ? false
                    : throw RefusalException.Invalid("A patient of another name has this record number.");
            }

            if ((patient.RecordNumber is null ? _all : _unnumbered).Contains(KeyOf(patient)))
                return false;
            Remember(patient);
            return true;
        }

        private static (string, DateOnly?) KeyOf(Patient patient) =>
            (patient.Name.ToUpperInvariant(), patient.BirthDate);

        private void Remember(Patient patient)
        {
            _all.Add(KeyOf(patient));
            if (patient.RecordNumber is { } number)
                _namesByNumber[number] = patient.Name;
            else
                _unnumbered.Add(KeyOf(patient));
        }
    }
}
