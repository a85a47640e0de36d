using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace HandLab.Recordings.Tables;

/// <summary>A table of numbers under a header, in any common separator, with any title lines above it.</summary>
internal sealed class NumberTable
{
    private const int SampleChars = 4 * Limits.TableLineChars,
        MostTitleLines = 100,
        SampleRows = 400;
    private static readonly string[] Delimiters = [",", ";", "\t", "|", " "];

    private readonly string _delimiter;
    private readonly char _decimalMark;

    /// <param name="keyColumn">A column that the header must have, by which the header is recognised.</param>
    public NumberTable(string path, string keyColumn)
        : this(
            path,
            Search(path, cells => cells.Any(cell => TextFile.NameKey(cell) == TextFile.NameKey(keyColumn)))
                ?? throw new BadInputException(
                    $"{path}: found no header with a {keyColumn} column. docs/formats.md lists the columns that a table needs."
                )
        ) { }

    private NumberTable(string path, Start start)
    {
        (Path, _delimiter, Header, HeaderLine) = (path, start.Delimiter, start.Header, start.LinesBeforeData);
        Title = start.Lines[..HeaderLine];
        CellsAbove = HeaderLine > 1 ? Split(Title[^2], _delimiter) : [];
        FirstRows =
        [
            .. start
                .Lines.Skip(HeaderLine)
                .Select(line => Split(line, _delimiter))
                .Where(cells => cells.Length > 0)
                .Take(SampleRows),
        ];
        _decimalMark = NumberText.DecimalMarkOf(
            start.Lines.Skip(HeaderLine).SelectMany(line => Split(line, _delimiter))
        );
    }

    public string Path { get; }
    public IReadOnlyList<string> Header { get; }
    public int HeaderLine { get; }

    /// <summary>The lines down to the header.</summary>
    public string[] Title { get; }

    /// <summary>The line just above the header, which may name groups of columns.</summary>
    public string[] CellsAbove { get; }

    /// <summary>Those just below the header, remarks included.</summary>
    public string[][] FirstRows { get; }

    /// <summary>The table under the first line that passes for its header; null if none does.</summary>
    public static NumberTable? Find(string path, Func<string[], bool> isHeader) =>
        Search(path, isHeader) is { } start ? new(path, start) : null;

    /// <summary>A table that has no header, or whose own is to be ignored. Null if no line has a number for each of these columns.</summary>
    public static NumberTable? WithHeader(string path, string[] header) =>
        Search(path, cells =>
            cells.Length >= header.Length
            && cells[header.Length..].All(cell => cell.Length == 0)
            && 2 * cells.Count(IsNumber) > header.Length
        )
            is { } start
            ? new(path, start with { Header = header, LinesBeforeData = start.LinesBeforeData - 1 })
            : null;

    public bool Has(string column) => IndexesOf(column).Any();

    /// <summary>NaN for a missing value; null for text that is no number.</summary>
    public double? Number(string cell) => NumberText.Parse(cell, _decimalMark);

    /// <summary>Each row's values of the given columns, with NaN for a missing one.</summary>
    public IEnumerable<(int Line, double[] Values)> Rows(params string[] columns) =>
        Rows([.. columns.Select(IndexOf)], (_, cell) => Number(cell));

    /// <param name="parse">Given a column's index and one of its cells. Null refuses the cell.</param>
    public IEnumerable<(int Line, double[] Values)> Rows(int[] indexes, Func<int, string, double?> parse)
    {
        using var text = TextFile.Open(Path);
        for (var line = 0; line < HeaderLine; line++)
            text.ReadLine();
        using var parser = new CsvParser(text, Configuration(_delimiter));
        var last = indexes.Max();
        while (ReadRow(parser) is { } cells)
        {
            var line = HeaderLine + parser.RawRow;
            if (IsRemark(cells))
                continue;
            if (cells.Skip(Header.Count).Any(cell => cell.Length > 0))
            {
                throw new BadInputException(
                    $"{Path}, line {line}: has {cells.Length} values under a header of {Header.Count}. With decimal commas, separate the columns by semicolons."
                );
            }

            // In a row that was cut short, even the last value present may have lost digits.
            var isCut = cells.Length <= last;
            yield return (
                line,
                Array.ConvertAll(indexes, index =>
                    isCut ? double.NaN : parse(index, cells[index]) ?? throw NoNumber(cells[index], line, index)
                )
            );
        }
    }

    /// <summary>Blank rows, comments, units, a repeated header or a footer: anything that is not meant as data.</summary>
    public bool IsRemark(string[] cells) =>
        cells.All(cell => cell.Length == 0)
        || (cells[0].StartsWith('#') && !NumberText.IsSpreadsheetError(cells[0]))
        || (
            !cells.Any(cell => Number(cell) is { } value && !double.IsNaN(value))
            && cells.Any(cell => Number(cell) is null)
        );

    private static bool IsNumber(string cell) =>
        (NumberText.Parse(cell, '.') ?? NumberText.Parse(cell, ',')) is { } value && !double.IsNaN(value);

    private BadInputException NoNumber(string cell, int line, int index) =>
        new(
            $"{Path}, line {line}, column {Header[index]}: \"{cell[..Math.Min(cell.Length, 40)]}\" is not a number. Correct it, or leave the cell empty."
        );

    private string[]? ReadRow(CsvParser parser)
    {
        try
        {
            return parser.Read() ? Cells(parser, _delimiter) : null;
        }
        catch (CsvHelperException error)
        {
            throw new BadInputException(
                $"{Path}, line {HeaderLine + parser.RawRow}: a cell is longer than {Limits.TableLineChars} characters. Check for an unclosed quote.",
                error
            );
        }
    }

    private IEnumerable<int> IndexesOf(string column) =>
        Enumerable.Range(0, Header.Count).Where(index => TextFile.NameKey(Header[index]) == TextFile.NameKey(column));

    private int IndexOf(string column) =>
        IndexesOf(column).ToArray() switch
        {
            [var index] => index,
            [] => throw new BadInputException(
                $"{Path}, line {HeaderLine}: the header has no {column} column. docs/formats.md lists the columns and their units."
            ),
            _ => throw new BadInputException($"{Path}, line {HeaderLine}: the header has {column} twice. Keep one."),
        };

    private static Start? Search(string path, Func<string[], bool> isHeader)
    {
        using var text = TextFile.Open(path);
        var sample = new char[SampleChars];
        var length = text.ReadBlock(sample);
        if (length == 0)
            throw new BadInputException($"{path}: is empty.");
        string[] lines =
        [
            .. new string(sample, 0, length)
                .Replace("\r\n", "\n")
                .Split('\n', '\r')
                .TakeWhile(line => line.Length <= Limits.TableLineChars),
        ];
        var starts =
            from line in lines.Take(MostTitleLines).Index()
            from delimiter in Delimiters
            where line.Item.Contains(delimiter, StringComparison.Ordinal)
            let cells = Split(line.Item, delimiter)
            where cells.Length > 1 && isHeader(cells)
            select new Start(lines, line.Index + 1, delimiter, cells);
        return starts.FirstOrDefault();
    }

    private static string[] Split(string line, string delimiter)
    {
        using var parser = new CsvParser(new StringReader(line), Configuration(delimiter));
        return parser.Read() ? Cells(parser, delimiter) : [];
    }

    private static string[] Cells(CsvParser parser, string delimiter) =>
        [
            .. (parser.Record ?? [])
                .Select(cell => cell.Trim().Trim('"', '\u001a', '\ufeff'))
                .Where(cell => delimiter != " " || cell.Length > 0),
        ];

    private static CsvConfiguration Configuration(string delimiter) =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            WhiteSpaceChars = [],
            MaxFieldSize = Limits.TableLineChars,
        };

    private sealed record Start(string[] Lines, int LinesBeforeData, string Delimiter, string[] Header);
}
