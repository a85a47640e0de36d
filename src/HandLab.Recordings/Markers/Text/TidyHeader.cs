using System.Text.RegularExpressions;
using HandLab.Recordings.Tables;

namespace HandLab.Recordings.Markers.Text;

/// <summary>The header of a tidy marker table: t_s, and name_x_m, name_y_m and name_z_m for each marker, in any order.</summary>
internal static partial class TidyHeader
{
    /// <summary>Null unless the current line is such a header.</summary>
    public static ColumnLayout? TryRead(TextRows rows)
    {
        var cells = rows.Cells();
        var times = cells.Index().Where(cell => TextFile.NameKey(cell.Item) == "ts").ToArray();
        var coordinates = cells
            .Select((cell, column) => (Column: column, Match: Coordinate().Match(cell)))
            .Where(cell => cell.Match.Success)
            .ToArray();
        if (times.Length == 0 || coordinates.Length == 0)
            return null;
        if (times.Length > 1)
            throw new BadInputException($"{rows.Place}: the header has t_s twice. Keep one.");

        var markers = coordinates
            .GroupBy(cell => cell.Match.Groups["name"].Value)
            .Select(marker =>
            {
                var columns = marker
                    .OrderBy(cell => cell.Match.Groups["axis"].Value, StringComparer.OrdinalIgnoreCase)
                    .ToArray();
                var units = columns
                    .Select(cell => LengthUnit.Metres(cell.Match.Groups["unit"].Value, rows.Place))
                    .Distinct()
                    .ToArray();
                return
                    string.Concat(columns.Select(cell => cell.Match.Groups["axis"].Value))
                        .Equals("xyz", StringComparison.OrdinalIgnoreCase) && units is [var metres]
                    ? new MarkerColumns(marker.Key, columns[0].Column, columns[1].Column, columns[2].Column, metres)
                    : throw new BadInputException(
                        $"{rows.Place}: marker \"{MarkerNames.Safe(marker.Key)}\" needs one column each for x, y and z, in one unit."
                    );
            });
        string[] others =
        [
            .. cells
                .Where((cell, column) => cell.Length > 0 && column != times[0].Index && !Coordinate().IsMatch(cell))
                .Select(MarkerNames.Safe),
        ];
        return new([.. markers], cells.Length, times[0].Index)
        {
            Warning =
                others.Length > 0
                    ? $"columns that are no marker coordinates were left out: {MarkerNames.List(others, 5)}."
                    : null,
        };
    }

    [GeneratedRegex(@"^(?<name>.+)[_ -](?<axis>[xyz])[_ -][(\[]?(?<unit>m|cm|mm)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Coordinate();
}
