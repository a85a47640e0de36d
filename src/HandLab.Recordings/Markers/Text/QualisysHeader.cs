using HandLab.Recordings.Tables;

namespace HandLab.Recordings.Markers.Text;

/// <summary>The header of Qualisys Track Manager's 3D export: a keyword a line. Time columns and column headings are both optional.</summary>
internal static class QualisysHeader
{
    /// <summary>Null, without moving on, unless the current line starts such a header.</summary>
    public static ColumnLayout? TryRead(TextRows rows)
    {
        if (rows.Key is not ("noofframes" or "fileversion"))
            return null;
        Dictionary<string, string[]> fields = [];
        string[]? headings = null;
        do
        {
            string[] cells = [.. rows.Cells().Reverse().SkipWhile(cell => cell.Length == 0).Reverse()];
            if (rows.Key is "noofframes" or "frequency" or "dataincluded" or "markernames")
                fields[rows.Key] = cells[1..];
            else if (IsHeadings(rows))
                headings = cells;
        } while (rows.Read() && !IsFrame(rows));

        string First(string key) => fields.GetValueOrDefault(key)?.FirstOrDefault() ?? "";
        if (
            !First("dataincluded").Equals("3D", StringComparison.OrdinalIgnoreCase)
            || !fields.TryGetValue("markernames", out var names)
        )
        {
            throw new BadInputException(
                $"{rows.Place}: the Qualisys header lacks DATA_INCLUDED 3D or MARKER_NAMES. Export the 3D data, with the TSV header."
            );
        }

        if (rows.Count == 0)
            throw new BadInputException($"{rows.Place}: the file ends after its header. Export or copy it again.");
        var layout = ByHeadings(names, headings ?? []) ?? ByCount(rows, names, headings);
        var rate = NumberText.Parse(First("frequency").Replace(',', '.'), '.') ?? 0;
        if (layout.TimeColumn is null && rate is not (>= 0.01 and <= 100_000))
        {
            throw new BadInputException(
                $"{rows.Place}: the rows have no time, and FREQUENCY gives no rate. Export with time data for every frame."
            );
        }

        return layout with
        {
            Rate = rate,
            ClaimedFrames = NumberText.Parse(First("noofframes"), '.') is { } frames and >= 0 ? (long)frames : null,
            OriginMeansMissing = true,
            IsAtFirstRow = true,
        };
    }

    /// <summary>Keywords have no digits, so even a spoilt first frame is not mistaken for a line of the header.</summary>
    private static bool IsFrame(TextRows rows) =>
        rows.Count >= 3
        && !IsHeadings(rows)
        && (rows[0].ContainsAnyInRange('0', '9') || NumberText.Parse(rows[0].ToString(), '.') is not null);

    private static bool IsHeadings(TextRows rows) =>
        rows.Key == "frame" || rows.Cells().Count(cell => cell is [.., ' ', 'X' or 'Y' or 'Z']) >= 3;

    /// <summary>The columns as their headings place them, which holds even after a spreadsheet has moved or added some.</summary>
    private static ColumnLayout? ByHeadings(string[] names, string[] headings)
    {
        var columns = headings.Index().ToLookup(heading => heading.Item, heading => heading.Index);
        if (!names.All(name => "XYZ".All(axis => columns[$"{name} {axis}"].Count() == 1)))
            return null;
        var markers = names.Select(name => new MarkerColumns(
            name,
            columns[$"{name} X"].First(),
            columns[$"{name} Y"].First(),
            columns[$"{name} Z"].First(),
            LengthUnit.Millimetre
        ));
        return new(
            [.. markers.OrderBy(marker => marker.First)],
            headings.Length,
            columns["Time"].Cast<int?>().FirstOrDefault()
        );
    }

    /// <summary>Frame and time may come before the markers, and each marker may have its type as a fourth column.</summary>
    private static ColumnLayout ByCount(TextRows rows, string[] names, string[]? headings)
    {
        var cells = rows.Cells();
        var stride = cells.Any(cell => TextFile.NameKey(cell) is "measured" or "gapfilled" or "virtual" or "edited")
            ? 4
            : 3;
        var width = (headings ?? cells).Length;
        var lead = width - stride * names.Length;

        // A separator that ends the line looks like a column.
        if (headings is null && lead is 1 or 3 && cells[^1].Length == 0)
            lead--;
        return lead is 0 or 2
            ? new(
                [
                    .. names.Select(
                        (name, index) => new MarkerColumns(name, lead + stride * index, LengthUnit.Millimetre)
                    ),
                ],
                lead + stride * names.Length,
                lead > 0 ? 1 : null
            )
            : throw new BadInputException(
                $"{rows.Place}: {width} columns do not fit the {names.Length} markers of MARKER_NAMES. Export again, with column headers and without unidentified trajectories."
            );
    }
}
