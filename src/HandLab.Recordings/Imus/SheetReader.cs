using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Recordings.Tables;

namespace HandLab.Recordings.Imus;

/// <summary>Reads one table into its channels.</summary>
internal sealed class SheetReader
{
    private readonly ExportFile _file;
    private readonly SheetLayout _layout;
    private readonly ImuHints _hints;
    private readonly int[] _columns;
    private readonly List<string> _labels = [];
    private (int Fewest, int Last) _decimals = (int.MaxValue, int.MaxValue);

    private SheetReader(ExportFile file, SheetLayout layout, ImuHints hints)
    {
        (_file, _layout, _hints) = (file, layout, hints);
        int?[] others = [.. layout.Triples.Select(layout.ClockOf), layout.Fraction, layout.Counter, layout.Label];
        _columns = [.. layout.Triples.SelectMany(triple => triple.Columns).Union(others.OfType<int>())];
    }

    public static Channel[] Read(ExportFile file, ImuHints hints)
    {
        var words = Channel.WordsOf(file);
        if (file.IsIncidental && (Vocabulary.NamesSomethingElse(words) || new FileInfo(file.Path).Length == 0))
            return [];
        return SheetLayout.Find(file.Path, hints.Header) is { } layout
                ? [.. new SheetReader(file, layout, hints).Channels()]
            : file.IsIncidental ? []
            : throw SheetLayout.Refusal(file.Path);
    }

    private IEnumerable<Channel> Channels()
    {
        var table = ReadRows();
        if (table.Count == 0 && !_file.IsIncidental)
            throw new BadInputException($"{_file.Path}: has no complete row of numbers below its header.");
        foreach (
            var labelled in table
                .GroupBy(row =>
                    _layout.Label is { } column && Value(row, column) is >= 0 and var label ? _labels[(int)label] : ""
                )
                .OrderBy(rows => rows.Key, StringComparer.Ordinal)
        )
        {
            var label = Vocabulary.Words(labelled.Key);
            var triples = _layout.Triples.Select(triple => Identify(triple, label)).OfType<Triple>().ToArray();
            var rows = _layout.IsTidy ? [.. labelled] : WithoutRepeats(labelled);

            // Some recorders give each reading a row of its own, and leave the other sensor's cells empty.
            var isShared =
                _layout.IsTidy
                || (
                    triples.DistinctBy(_layout.ClockOf).Count() == 1
                    && triples.Any(triple =>
                        triple.Quantity == Quantity.AngularVelocity
                        && rows.Count(row => Has(row, triple)) > 0.75 * rows.Length
                    )
                );
            foreach (var together in isShared ? [triples] : triples.Chunk(1))
            {
                foreach (
                    var channel in Channels(
                        together,
                        label,
                        _layout.IsTidy ? rows : [.. rows.Where(row => together.Any(triple => Has(row, triple)))]
                    )
                )
                {
                    yield return channel;
                }
            }
        }
    }

    private IEnumerable<Channel> Channels(Triple[] triples, string[] label, double[][] rows)
    {
        if (rows.Length == 0 || triples.Length == 0)
            return [];
        List<Message> notes = [];
        var times = new SheetClock(_layout, _layout.ClockOf(triples[0]), _hints, notes).Times(
            column => Array.ConvertAll(rows, row => Value(row, column)),
            rows.Length
        );

        // These are the names of Apple's Core Motion, where a phone lying on its back reads -1 g.
        if (
            _hints.AccelerationUnit is null
            && triples.Any(triple =>
                triple.Words is ["accelerometer", "acceleration"] or ["motion", "user", "acceleration"]
            )
        )
        {
            notes.Add(ImportCodes.IphoneSign);
        }

        return triples.Select(triple =>
        {
            var units = Array.ConvertAll(triple.Columns, column =>
                _hints.UnitOf(triple.Quantity) ?? _layout.Names[column].Unit
            );
            var unit = units.OfType<Unit>().FirstOrDefault();
            if (
                unit is not null
                && (unit.Quantity == Quantity.AngularVelocity) != (triple.Quantity == Quantity.AngularVelocity)
            )
            {
                throw new BadInputException(
                    $"{_file.Path}, line {_layout.Table.HeaderLine}: the name and the unit of \"{_layout.Names[triple.Columns[0]].Text}\" do not go together. Correct the header."
                );
            }

            double Part(double[] row, int axis) =>
                Value(row, triple.Columns[axis]) * ((units[axis] ?? unit)?.Scale ?? 1);
            var values = Array.ConvertAll(rows, row => new Vec3(Part(row, 0), Part(row, 1), Part(row, 2)));
            var rank = Vocabulary.Rank([.. triple.Words, .. _layout.Triples.Length == 1 ? Channel.WordsOf(_file) : []]);
            return new Channel(
                _file,
                triple.Quantity,
                Vocabulary.Identifying([.. label, .. triple.Words]),
                rank,
                unit,
                times,
                values,
                _layout.IsTidy,
                notes
            );
        });
    }

    /// <summary>Bare x, y and z take their meaning from the row's label or the file's name. Null for what is of no use.</summary>
    private Triple? Identify(Triple triple, string[] label)
    {
        var named = new[] { label, Channel.WordsOf(_file) }
            .Select(Vocabulary.QuantityOf)
            .FirstOrDefault(quantity => quantity != Quantity.Other);
        if (Vocabulary.NamesSomethingElse(label))
            return null;
        if (triple.Quantity == Quantity.Acceleration && named == Quantity.Gravity && _layout.Triples.Length == 1)
            return triple with { Quantity = named };
        return triple.Quantity != Quantity.Unnamed ? triple
            : named != Quantity.Other
                ? triple with
                {
                    Quantity = named,
                    Words = [.. triple.Words, .. label.Except(Vocabulary.Identifying(label))],
                }
            : _file.IsIncidental || label.Length > 0 ? null
            : throw new BadInputException(
                $"{_file.Path}: its columns are only called x, y and z. Put \"accelerometer\" or \"gyroscope\" in the file's name, to say which it is."
            );
    }

    private List<double[]> ReadRows()
    {
        double? Parse(int column, string cell)
        {
            if (column == _layout.Table.Header.Count - 1)
            {
                _decimals = (
                    Math.Min(_decimals.Fewest, _decimals.Last),
                    cell.AsSpan().LastIndexOfAny(".,") is >= 0 and var mark ? cell.Length - mark : 0
                );
            }

            if (column != _layout.Label)
                return _layout.Parse(column, cell);
            if (!_labels.Contains(cell) && _labels.Count < Limits.ImuFiles)
                _labels.Add(cell);
            return _labels.IndexOf(cell);
        }

        List<double[]> rows = [];
        foreach (var (line, values) in _layout.Table.Rows(_columns, Parse))
        {
            if (rows.Count == Limits.ImuRows)
            {
                throw new BadInputException(
                    $"{_file.Path}, line {line}: the table is beyond the limit of {Limits.ImuRows:N0} rows. Cut it to the part that matters."
                );
            }

            if (
                _layout.IsTidy
                && _hints.TimeUnit is null
                && Math.Abs(Value(values, _layout.Time.GetValueOrDefault())) is > Limits.TimestampSeconds and var time
            )
            {
                throw new ImuQuestion(
                    $"{_file.Path}, line {line}",
                    ImuGap.TimeUnit,
                    $"t_s is {time}, too large for seconds."
                );
            }

            rows.Add(values);
        }

        // A recorder that loses its power stops in the middle of a number.
        if (
            rows.Count > 20
            && _decimals.Last < _decimals.Fewest
            && _decimals.Fewest > 2
            && !TextFile.EndsItsLastLine(_file.Path)
        )
        {
            rows[^1][Array.IndexOf(_columns, _layout.Table.Header.Count - 1)] = double.NaN;
        }

        return rows;
    }

    /// <summary>A row that was written twice, time and all, is one sample.</summary>
    private double[][] WithoutRepeats(IEnumerable<double[]> rows)
    {
        double[][] all = [.. rows];
        return (_layout.Time ?? _layout.Counter) is null
            ? all
            : [.. all.Where((row, index) => index == 0 || !row.SequenceEqual(all[index - 1]))];
    }

    private bool Has(double[] row, Triple triple) => triple.Columns.All(column => double.IsFinite(Value(row, column)));

    private double Value(double[] row, int column) => row[Array.IndexOf(_columns, column)];
}
