using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using HandLab.Kinematics;
using HandLab.Recordings.Tables;
using HandLab.Server.Api;

namespace HandLab.Server.Patients.Import;

/// <summary>A table of patients, in any common separator, under any title lines, with its columns known by their usual names.</summary>
internal sealed class PatientSheet
{
    public const int MostRows = 20_000;

    private const int TitleLines = 30;

    private static readonly string[] Delimiters = [",", ";", "\t", "|"];

    // As TextFile.NameKey spells them, the surest first.
    private static readonly Dictionary<Field, string[]> Spellings = new()
    {
        [Field.Name] = ["fullname", "patientname", "name", "patient"],
        [Field.GivenName] = ["firstname", "givenname", "forename", "firstnames", "givennames"],
        [Field.FamilyName] = ["lastname", "familyname", "surname"],
        [Field.RecordNumber] =
        [
            "recordnumber",
            "mrn",
            "medicalrecordnumber",
            "recordno",
            "record",
            "patientnumber",
            "hospitalnumber",
            "patientid",
            "id",
        ],
        [Field.BirthDate] = ["birthdate", "dateofbirth", "dob", "born", "birthday"],
        [Field.Diagnosis] = ["diagnosis", "condition"],
        [Field.Side] = ["affectedside", "affectedhand", "side", "laterality"],
        [Field.OnsetDate] =
        [
            "onsetdate",
            "onset",
            "dateofonset",
            "dateofinjuryorsurgery",
            "injurydate",
            "dateofinjury",
            "surgerydate",
            "dateofsurgery",
        ],
    };

    private readonly Dictionary<Field, int> _columns;
    private readonly string[] _header;

    public PatientSheet(string text)
    {
        (var delimiter, (var headerLine, _header)) = Delimiters
            .SelectMany(mark => Read(text, mark).Take(TitleLines).Select(row => (mark, row)))
            .Where(entry =>
                ColumnsOf(entry.row.Cells) is var found
                && (found.ContainsKey(Field.Name) || found.ContainsKey(Field.FamilyName))
            )
            .OrderByDescending(entry => ColumnsOf(entry.row.Cells).Count)
            .ThenByDescending(entry => entry.row.Cells.Length)
            .FirstOrDefault();
        if (delimiter is null)
        {
            throw RefusalException.Invalid(
                "Found no header with a Name column, or with First name and Last name. Add one above the patients."
            );
        }

        _columns = ColumnsOf(_header);
        Rows =
        [
            .. Read(text, delimiter)
                .Where(row =>
                    row.Line > headerLine
                    && row.Cells.Any(cell => cell.Length > 0)
                    && !row.Cells.SequenceEqual(_header)
                    && !row.Cells[0].StartsWith("# ", StringComparison.Ordinal)
                )
                .Take(MostRows + 1),
        ];
        if (Rows.Length > MostRows)
            throw RefusalException.Invalid($"A file may have at most {MostRows} patients. Split it.");
    }

    private enum Field
    {
        Name,
        GivenName,
        FamilyName,
        RecordNumber,
        BirthDate,
        Diagnosis,
        Side,
        OnsetDate,
    }

    public (int Line, string[] Cells)[] Rows { get; }

    public IEnumerable<string> UnusedColumns =>
        _header.Where((name, column) => name.Length > 0 && !_columns.ContainsValue(column));

    public IEnumerable<string> DateCells =>
        Rows.SelectMany(row => new[] { Cell(row.Cells, Field.BirthDate), Cell(row.Cells, Field.OnsetDate) });

    /// <summary>Beside a first name, a column called Name holds the last name.</summary>
    public string NameIn(string[] cells) =>
        string.Join(
            ' ',
            new[]
            {
                Field.GivenName,
                _columns.ContainsKey(Field.FamilyName) && _columns.ContainsKey(Field.GivenName)
                || !_columns.ContainsKey(Field.Name)
                    ? Field.FamilyName
                    : Field.Name,
            }
                .Select(field => Cell(cells, field))
                .Where(part => part.Length > 0)
        );

    public PatientInput ToInput(string[] cells, DateOrder? order) =>
        cells.Skip(_header.Length).Any(cell => cell.Length > 0)
            ? throw RefusalException.Invalid(
                "The row has more cells than the header. Put quotes round text that holds the separator."
            )
            : new(
                NameIn(cells) is var name && name.Length > 0 && !name.Any(char.IsLetterOrDigit)
                    ? throw RefusalException.Invalid("The name has no letter or digit.")
                    : name,
                Cell(cells, Field.RecordNumber) is var number
                && number.Contains("E+", StringComparison.Ordinal)
                && char.IsAsciiDigit(number[0])
                    ? throw RefusalException.Invalid(
                        "The spreadsheet has rounded the record number. Format that column as text, and export it again."
                    )
                    : number,
                SheetDates.Read(Cell(cells, Field.BirthDate), order, "date of birth"),
                Cell(cells, Field.Diagnosis),
                TextFile.NameKey(Cell(cells, Field.Side)) switch
                {
                    "left" or "l" or "lefthand" => Side.Left,
                    "right" or "r" or "righthand" => Side.Right,
                    "both" or "bilateral" => null,
                    _ => Cell(cells, Field.Side) is ""
                        ? null
                        : throw RefusalException.Invalid("The side must be left, right, both or empty."),
                },
                SheetDates.Read(Cell(cells, Field.OnsetDate), order, "date of injury or surgery")
            );

    private static Dictionary<Field, int> ColumnsOf(string[] header) =>
        Spellings
            .Select(field =>
                (
                    field.Key,
                    Column: field
                        .Value.Select(spelling => Array.FindIndex(header, name => TextFile.NameKey(name) == spelling))
                        .FirstOrDefault(column => column >= 0, -1)
                )
            )
            .Where(field => field.Column >= 0)
            .ToDictionary();

    private static IEnumerable<(int Line, string[] Cells)> Read(string text, string delimiter)
    {
        using var parser = new CsvParser(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter,
                BadDataFound = null,
                TrimOptions = TrimOptions.Trim,
                WhiteSpaceChars = [' '],
            }
        );
        while (parser.Read())
            yield return (parser.RawRow, [.. (parser.Record ?? []).Select(cell => cell.Replace('\u00a0', ' ').Trim())]);
    }

    private string Cell(string[] cells, Field field) =>
        _columns.TryGetValue(field, out var column)
        && cells.ElementAtOrDefault(column) is { } cell
        && cell.ToUpperInvariant() is not ("-" or "N/A" or "#N/A" or "NULL")
            ? cell
            : "";
}
