using System.Globalization;
using System.Text.Json;
using HandLab.Recordings.Tables;

namespace HandLab.Recordings;

/// <summary>A small JSON object that a user wrote, read whatever its encoding, comments or spelling of names.</summary>
internal sealed class JsonFile
{
    private static readonly JsonDocumentOptions Tolerant = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly Dictionary<string, JsonElement> _members = [];
    private readonly string _path;

    public JsonFile(string path)
    {
        _path = path;
        using var text = TextFile.Open(path);
        var buffer = new char[Limits.JsonFileBytes + 1];
        var length = text.ReadBlock(buffer);
        if (length > Limits.JsonFileBytes)
        {
            throw new BadInputException(
                $"{path}: larger than the limit of {Limits.JsonFileBytes >> 20} MB for a JSON file."
            );
        }

        try
        {
            var root = JsonElement.Parse(buffer.AsSpan(0, length), Tolerant);
            if (root.ValueKind != JsonValueKind.Object)
                throw new BadInputException($"{path}: expected a JSON object in braces.");
            foreach (
                var member in root.EnumerateObject()
                    .Where(member => !_members.TryAdd(TextFile.NameKey(member.Name), member.Value))
            )
            {
                throw new BadInputException($"{path}: \"{member.Name}\" is given twice. Keep one.");
            }
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                $"{path}, line {error.LineNumber + 1}: not valid JSON. Check its quotes, commas and brackets.",
                error
            );
        }
    }

    public bool Has(string name) => Member(name).ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public double Number(string name) => ToNumber(Member(name)) ?? throw Expected(name, "a number");

    public (double X, double Y) Point(string name) =>
        Member(name) is { ValueKind: JsonValueKind.Array } pair
        && pair.GetArrayLength() == 2
        && ToNumber(pair[0]) is { } x
        && ToNumber(pair[1]) is { } y
            ? (x, y)
            : throw Expected(name, "a pixel as [x, y]");

    public double[] Numbers(string name, int count) =>
        ToNumbers(Member(name), count) ?? throw Expected(name, $"a list of {count} numbers");

    public double[][] Rows(string name, int rows, int columns) =>
        Member(name) is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() == rows
            ?
            [
                .. list.EnumerateArray()
                    .Select(
                        (row, index) =>
                            ToNumbers(row, columns)
                            ?? throw new BadInputException(
                                $"{_path}: \"{name}\", row {index + 1}: must be a list of {columns} numbers."
                            )
                    ),
            ]
            : throw Expected(name, $"{rows} lists of {columns} numbers");

    private static double[]? ToNumbers(JsonElement list, int count) =>
        list.ValueKind == JsonValueKind.Array
        && list.GetArrayLength() == count
        && list.EnumerateArray().Select(ToNumber).OfType<double>().ToArray() is var numbers
        && numbers.Length == count
            ? numbers
            : null;

    private JsonElement Member(string name) => _members.GetValueOrDefault(TextFile.NameKey(name));

    private BadInputException Expected(string name, string what) =>
        new($"{_path}: \"{name}\" {(Has(name) ? "must be" : "is missing. Give it as")} {what}.");

    private static double? ToNumber(JsonElement element) =>
        element.ValueKind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(element.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;
}
