namespace HandLab.Server.Dashboard;

/// <summary>A named line right across a <see cref="LineChart"/>, at a value of one of its axes.</summary>
public sealed record ChartMark(string Name, object At)
{
    /// <summary>Values on its two sides cannot be compared. It is drawn dashed.</summary>
    public bool IsBoundary { get; init; }
}

/// <summary>One line of a <see cref="LineChart"/>. A null leaves a gap.</summary>
/// <param name="Style">Picks colour, dash and marker together, so that colour is never the only difference.</param>
public sealed record ChartLine(string Name, IReadOnlyList<object?> X, IReadOnlyList<double?> Y, int Style)
{
    private const int MostPoints = 3000;

    /// <summary>Half-lengths of error bars. A line that has them also gets markers.</summary>
    public IReadOnlyList<double>? Errors { get; init; }

    /// <summary>The lower edge of a shaded band, whose upper edge is the line itself.</summary>
    public IReadOnlyList<double?>? BandFrom { get; init; }

    /// <summary>What the pointer shows for each point, beside its value.</summary>
    public IReadOnlyList<string>? Captions { get; init; }

    /// <summary>Markers without the line, for values that must not be joined.</summary>
    public bool IsScatter { get; init; }

    /// <summary>Thins a long series, keeping each stretch's extremes and its gaps.</summary>
    internal static ChartLine Thinned(string name, IReadOnlyList<float?> x, IReadOnlyList<float?> y, int style)
    {
        var kept = Enumerable
            .Range(0, y.Count)
            .Chunk(1 + 2 * y.Count / MostPoints)
            .SelectMany(rows =>
                new[]
                {
                    rows.MinBy(row => y[row] ?? float.NegativeInfinity),
                    rows.MaxBy(row => y[row] ?? float.NegativeInfinity),
                }
                    .Distinct()
                    .Order()
            )
            .ToArray();
        return new(
            name,
            [.. kept.Select(row => (object?)x[row])],
            [.. kept.Select(row => y[row] is { } value ? Math.Round(value, 2) : default(double?))],
            style
        );
    }
}
