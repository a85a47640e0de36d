using System.Globalization;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Tables;

namespace HandLab.Recordings.Markers.Text;

/// <summary>The rows of numbers below any text format's header.</summary>
internal sealed class FrameRows(TextRows rows, ColumnLayout layout)
{
    private readonly MarkerCollector _markers = new(
        rows.Path,
        [.. layout.Markers.Select(marker => marker.Name)],
        layout.OriginMeansMissing
    );
    private readonly int _lastColumn = layout
        .Markers.Select(marker => marker.Last)
        .Append(layout.TimeColumn ?? 0)
        .Max();
    private char? _decimalMark;
    private string _lastValueAbove = "";
    private int _shortRows,
        _remarks;

    public MarkerRecording Read()
    {
        if (layout.Warning is { } warning)
            _markers.Warn(warning);
        for (var hasRow = layout.IsAtFirstRow || rows.Read(); hasRow; hasRow = rows.Read())
        {
            if (IsRemark())
                _remarks += _markers.FrameCount > 0 ? 1 : 0;
            else if (IsCut())
                _markers.Warn($"line {rows.Line} seems to have been cut short, and was left out.");
            else
                ReadFrame();
        }

        if (_shortRows > 0)
            _markers.Warn($"{_shortRows} rows end early. Their last markers were taken as missing.");
        if (_remarks > 0)
            _markers.Warn($"{_remarks} lines of text among the rows were left out.");
        return _markers.Finish(layout.ClaimedFrames);
    }

    /// <summary>Comments, axis labels, units, a repeated header or a footer.</summary>
    private bool IsRemark()
    {
        if (rows[0] is ['#', ..] && !NumberText.IsSpreadsheetError(rows[0].ToString()))
            return true;
        if (rows[layout.TimeColumn ?? 0] is [>= '0' and <= '9', ..])
            return false;
        var values = rows.Cells().Select(cell => NumberText.Parse(cell.Replace(',', '.'), '.')).ToArray();
        return values.Contains(null) && !values.Any(value => value is { } number && double.IsFinite(number));
    }

    /// <summary>A last line with no line break may be whole. It is not if rows or cells are lacking, or if its last number has lost digits that matter.</summary>
    private bool IsCut()
    {
        static int Decimals(ReadOnlySpan<char> number) =>
            number.IndexOfAny('.', ',') is >= 0 and var mark ? number.Length - mark - 1 : 0;
        if (rows.IsFinished || rows.Count > _lastColumn + 1)
            return false;
        var needed = _lastValueAbove.Contains('e', StringComparison.OrdinalIgnoreCase)
            ? Decimals(_lastValueAbove)
            : Math.Min(4, Decimals(_lastValueAbove));
        return rows.Count <= _lastColumn
            || _markers.FrameCount + 1 < layout.ClaimedFrames
            || Decimals(rows[_lastColumn]) < needed;
    }

    private void ReadFrame()
    {
        CheckWidth();
        if (
            _decimalMark is null
            && rows.Cells().Where(cell => cell.AsSpan().ContainsAny('.', ',')).ToArray() is [_, ..] fractions
        )
        {
            _decimalMark = NumberText.DecimalMarkOf(fractions);
        }

        var time = layout.TimeColumn is { } column ? Number(column) : _markers.FrameCount / layout.Rate;
        if (!(Math.Abs(time) <= Limits.TimestampSeconds))
        {
            throw new BadInputException(
                $"{rows.Place}: the time is {(double.IsNaN(time) ? "missing" : "too large for seconds")}. Give every row its time in seconds."
            );
        }

        if (time < _markers.LastTime)
        {
            throw new BadInputException(
                $"{rows.Place}: the time goes back from {_markers.LastTime} to {time} s. Keep one trial in a file, in order of time."
            );
        }

        var positions = new Vec3[
            rows.Count > _lastColumn ? layout.Markers.Count : layout.Markers.Count(marker => marker.First < rows.Count)
        ];
        for (var index = 0; index < positions.Length; index++)
        {
            var marker = layout.Markers[index];
            positions[index] = new Vec3(Number(marker.X), Number(marker.Y), Number(marker.Z)) * marker.Metres;
        }

        _markers.Add(time, positions);
        _lastValueAbove = rows[_lastColumn].ToString();
    }

    private void CheckWidth()
    {
        for (var column = layout.Width; column < rows.Count; column++)
        {
            if (!rows[column].IsEmpty)
            {
                throw new BadInputException(
                    $"{rows.Place}: has a value in column {column + 1}, but the header describes {layout.Width}. Name every marker; with decimal commas, separate columns by tabs or semicolons."
                );
            }
        }

        if (rows.Count > _lastColumn)
            return;

        // Some writers drop a row's empty end. Anything else leaves no way to tell which value is absent.
        if (
            rows.Separator == ' '
            || layout.Markers.Any(marker =>
                marker.First < rows.Count && marker.Last >= rows.Count && !rows[marker.First].IsEmpty
            )
        )
        {
            throw new BadInputException(
                $"{rows.Place}: has {rows.Count} values where {_lastColumn + 1} are needed. Write a missing value as NaN, or remove the line."
            );
        }

        _shortRows++;
    }

    private double Number(int column)
    {
        var cell = rows[column];
        if (
            _decimalMark != ','
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        )
        {
            return double.IsFinite(value) ? value : double.NaN;
        }

        return NumberText.Parse(cell.ToString(), _decimalMark ?? '.')
            ?? throw new BadInputException(
                $"{rows.Place}, column {column + 1}: \"{string.Concat(cell.ToString().Take(40).Where(letter => !char.IsControl(letter)))}\" is not a number like the others. Correct it, or leave the cell empty."
            );
    }
}
