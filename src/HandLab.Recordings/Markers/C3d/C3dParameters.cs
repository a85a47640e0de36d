using System.Text;
using System.Text.Unicode;

namespace HandLab.Recordings.Markers.C3d;

/// <summary>A C3D file's parameter section: a chain of group and parameter records, looked up as "GROUP:NAME".</summary>
internal sealed class C3dParameters
{
    private const int TextType = -1,
        ByteType = 1,
        WordType = 2,
        RealType = 4;

    private readonly C3dProcessor _processor;
    private readonly Dictionary<string, Parameter> _parameters = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="section">From the section's four-byte heading on.</param>
    public C3dParameters(byte[] section, C3dProcessor processor)
    {
        _processor = processor;
        Dictionary<int, string> groups = [];
        List<(int Group, string Name, Parameter Value)> members = [];
        for (var start = 4; start + 2 <= section.Length && section[start] != 0 && section[start + 1] != 0; )
        {
            // A negative name length only marks the record as locked; a negative id marks a group.
            var (nameLength, id) = (Math.Abs((int)(sbyte)section[start]), (int)(sbyte)section[start + 1]);
            var link = start + 2 + nameLength;
            if (link + 2 > section.Length)
                break;
            var name = Encoding.Latin1.GetString(section, start + 2, nameLength).Trim();
            if (id < 0)
                groups.TryAdd(-id, name);
            else if (ReadParameter(section.AsMemory(link + 2)) is { } parameter)
                members.Add((id, name, parameter));
            var step = processor.Word(section.AsSpan(link));
            start = step == 0 ? section.Length : link + step;
        }

        // A group's record may come after its members'.
        foreach (var (group, name, value) in members.Where(member => groups.ContainsKey(member.Group)))
            _parameters.TryAdd($"{groups[group]}:{name}", value);
    }

    /// <summary>Integers are read as unsigned, because all those that are needed are counts.</summary>
    public double? Number(string name, int index = 0) =>
        _parameters.TryGetValue(name, out var parameter)
        && parameter.Type != TextType
        && (index + 1) * parameter.Type <= parameter.Data.Length
            ? parameter.Type switch
            {
                ByteType => parameter.Data.Span[index],
                WordType => _processor.Word(parameter.Data.Span[(2 * index)..]),
                _ => _processor.Real(parameter.Data.Span[(4 * index)..]),
            }
            : null;

    public string[] Texts(string name) =>
        _parameters.TryGetValue(name, out var parameter) && parameter is { Type: TextType, Width: > 0 }
            ?
            [
                .. parameter
                    .Data.ToArray()
                    .Chunk(parameter.Width)
                    .Select(bytes =>
                        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).Split('\0')[0].Trim()
                    ),
            ]
            : [];

    private static Parameter? ReadParameter(ReadOnlyMemory<byte> record)
    {
        if (
            record.Span is not [var typeByte, var rank, .. var rest]
            || rest.Length < rank
            || (sbyte)typeByte is not (TextType or ByteType or WordType or RealType)
        )
        {
            return null;
        }

        var type = (int)(sbyte)typeByte;
        var size = rest[..rank]
            .ToArray()
            .Aggregate((double)Math.Abs(type), (product, dimension) => product * dimension);
        return size <= rest.Length - rank
            ? new(type, rank == 0 ? 1 : rest[0], record.Slice(2 + rank, (int)size))
            : null;
    }

    private sealed record Parameter(int Type, int Width, ReadOnlyMemory<byte> Data);
}
