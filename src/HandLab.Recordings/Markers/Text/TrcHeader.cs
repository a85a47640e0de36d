using HandLab.Recordings.Tables;

namespace HandLab.Recordings.Markers.Text;

/// <summary>The header of a TRC file: a line of keys, their values, and the marker names after Frame# and Time.</summary>
internal static class TrcHeader
{
    /// <summary>Null, without moving on, unless the current line is the one of keys.</summary>
    public static ColumnLayout? TryRead(TextRows rows)
    {
        if (rows.Key != "datarate")
            return null;
        var keys = rows.Cells().Select(TextFile.NameKey).ToArray();
        if (!rows.Read())
            throw CutShort(rows);
        var values = rows.Cells();
        string Value(string key) => values.ElementAtOrDefault(Array.IndexOf(keys, key)) ?? "";
        var metres = LengthUnit.Metres(Value("units"), rows.Place);
        if (
            !rows.ReadHeading()
            || rows.Key != "frame"
            || !rows[1].StartsWith("time", StringComparison.OrdinalIgnoreCase)
        )
        {
            throw CutShort(rows);
        }

        // Names stand over their X columns, where a gap is a marker with no name; some writers put them side by side instead.
        var cells = rows.Cells()[2..];
        var isSpaced = cells.Index().All(cell => cell.Index % 3 == 0 || cell.Item.Length == 0);
        var names = isSpaced
            ? cells
                .Where((_, index) => index % 3 == 0)
                .Reverse()
                .SkipWhile(name => name.Length == 0)
                .Reverse()
                .ToArray()
            : [.. cells.Where(name => name.Length > 0)];
        var claimedMarkers = NumberText.Parse(Value("nummarkers"), '.');
        var isMiscounted = claimedMarkers >= 0 && claimedMarkers != names.Length;
        if (isMiscounted && !isSpaced)
        {
            throw new BadInputException(
                $"{rows.Place}: has {names.Length} names, but NumMarkers is {claimedMarkers}, so names cannot be matched to columns. Put each name over its X column."
            );
        }

        return new(
            [.. names.Select((name, index) => new MarkerColumns(name, 2 + 3 * index, metres))],
            2 + 3 * names.Length,
            TimeColumn: 1
        )
        {
            ClaimedFrames = NumberText.Parse(Value("numframes"), '.') is { } frames and >= 0 ? (long)frames : null,
            OriginMeansMissing = true,
            Warning = isMiscounted
                ? $"the header claims {claimedMarkers} markers, but names {names.Length}, which were read."
                : null,
        };
    }

    private static BadInputException CutShort(TextRows rows) =>
        new(
            $"{rows.Place}: the TRC header lacks its line of Frame#, Time and marker names. Export or copy the file again."
        );
}
