using System.Text;
using System.Text.RegularExpressions;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Tables;

namespace HandLab.Agent.Devices.Serial;

/// <summary>Reads lines of numbers as a sketch prints them: under a header, each with its name as for Arduino's plotter, or bare in the usual order.</summary>
/// <param name="given">A header that overrides the board's.</param>
internal sealed partial class LineDecoder(string[]? given)
{
    private const int LongestLine = 1000,
        LinesToSettle = 5;

    private static readonly string[] UsualOrder = ["id", "t", "ax", "ay", "az", "gx", "gy", "gz"];

    private readonly List<byte> _line = [];
    private Layout? _layout = given is null
        ? null
        : Layout.Of(given)
            ?? throw new Recordings.BadInputException(
                "--columns: name an accelerometer's and a gyroscope's x, y and z, such as t_ms,ax,ay,az,gx,gy,gz."
            );
    private (int Cells, int Lines) _bare;

    /// <summary>As the header states it.</summary>
    public Unit? UnitOf(Quantity quantity) => _layout?.Names.FirstOrDefault(name => name.Quantity == quantity)?.Unit;

    public List<SerialSample> Push(ReadOnlySpan<byte> bytes)
    {
        List<SerialSample> samples = [];
        foreach (var next in bytes)
        {
            if (next is not ((byte)'\n' or (byte)'\r'))
            {
                if (_line.Count <= LongestLine)
                    _line.Add(next);
                continue;
            }

            if (_line.Count is > 0 and <= LongestLine)
                samples.AddRange(Decode(Encoding.UTF8.GetString([.. _line])));
            _line.Clear();
        }

        return samples;
    }

    private IEnumerable<SerialSample> Decode(string line)
    {
        var named = NamedValue().Matches(line);
        var cells =
            named.Count >= 6
                ? [.. named.Select(match => match.Groups[2].Value)]
                : line.Split(
                    line.AsSpan().ContainsAny(",;\t") ? [',', ';', '\t'] : [' '],
                    StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                );
        double[] values = [.. cells.Select(cell => NumberText.Parse(cell, '.') ?? double.NaN)];
        if (!values.Any(double.IsFinite))
        {
            _layout = given is null && cells.Length >= 6 ? Layout.Of(cells) ?? _layout : _layout;
            return [];
        }

        // A port is often opened in the middle of a line, so one line's length proves nothing.
        _bare = (cells.Length, _bare.Cells == cells.Length ? _bare.Lines + 1 : 1);
        if (_layout is null && _bare.Lines >= LinesToSettle)
        {
            _layout = Layout.Of(
                named.Count >= 6
                    ? [.. named.Select(match => match.Groups[1].Value)]
                    : [.. UsualOrder.TakeLast(cells.Length)]
            );
        }

        return _layout?.Names.Length == values.Length ? _layout.Read(values) : [];
    }

    [GeneratedRegex(@"([^\s,;:=]+)\s*[:=]\s*([-+0-9.eE]+)")]
    private static partial Regex NamedValue();

    private sealed record Layout(ColumnName[] Names, (Triple Acceleration, Triple Rotation)[] Sensors)
    {
        public static Layout? Of(string[] header)
        {
            var names = Array.ConvertAll(header, cell => ColumnName.Parse(cell));
            var triples = Triple
                .In(names)
                .OrderBy(
                    triple =>
                        string.Join(' ', Vocabulary.Identifying(triple.Words).Where(word => char.IsDigit(word[0]))),
                    StringComparer.Ordinal
                )
                .ToLookup(triple => triple.Quantity);
            return triples[Quantity.Acceleration].Zip(triples[Quantity.AngularVelocity]).ToArray() is [_, ..] sensors
                ? new(names, sensors)
                : null;
        }

        public IEnumerable<SerialSample> Read(double[] values)
        {
            double? Find(Quantity quantity) =>
                Array.FindIndex(Names, name => name.Quantity == quantity) is >= 0 and var column
                    ? values[column]
                    : null;
            Vec3 Vector(Triple triple) =>
                new(values[triple.Columns[0]], values[triple.Columns[1]], values[triple.Columns[2]]);
            var (label, stamp) = (Find(Quantity.Label) ?? 0, Find(Quantity.Time));
            return Sensors
                .Select(
                    (sensor, index) =>
                        new SerialSample(
                            (int)label * Sensors.Length + index,
                            stamp,
                            Vector(sensor.Acceleration),
                            Vector(sensor.Rotation)
                        )
                )
                .Where(sample =>
                    double.IsInteger(label)
                    && double.IsFinite(stamp ?? 0)
                    && sample.Acceleration.IsFinite
                    && sample.AngularVelocity.IsFinite
                );
        }
    }
}
