namespace HandLab.Recordings.Markers.Text;

/// <summary>A marker's three columns, counted from 0, and their unit in metres.</summary>
internal sealed record MarkerColumns(string Name, int X, int Y, int Z, double Metres)
{
    public MarkerColumns(string name, int x, double metres)
        : this(name, x, x + 1, x + 2, metres) { }

    public int First => Math.Min(X, Math.Min(Y, Z));
    public int Last => Math.Max(X, Math.Max(Y, Z));
}

/// <summary>What a text format's header says about the rows below it.</summary>
/// <param name="Markers">From left to right.</param>
/// <param name="Width">How many columns may hold something.</param>
/// <param name="TimeColumn">Null when the rows have no time, and follow one another at <see cref="Rate"/>.</param>
internal sealed record ColumnLayout(IReadOnlyList<MarkerColumns> Markers, int Width, int? TimeColumn)
{
    public double Rate { get; init; }
    public long? ClaimedFrames { get; init; }
    public bool OriginMeansMissing { get; init; }

    /// <summary>The header ended only by reading the first row of numbers, which is still the current one.</summary>
    public bool IsAtFirstRow { get; init; }

    public string? Warning { get; init; }
}
