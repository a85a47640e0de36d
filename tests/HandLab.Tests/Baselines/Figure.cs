namespace HandLab.Tests.Baselines;

/// <summary>What a figure says, which decides the direction in which it gets worse.</summary>
internal enum FigureKind
{
    /// <summary>A distance from the truth, or a delay. Lower is better.</summary>
    Error,

    /// <summary>A share from 0 to 1, such as that of the frames with a value. Higher is better.</summary>
    Share,

    /// <summary>The share of errors within their 95% bound. Higher is better, up to 0.95.</summary>
    Covered,

    /// <summary>The typical 95% bound over the one that the errors need. Lower is better, down to 1.</summary>
    Width,
}

/// <summary>Where the data behind a figure came from.</summary>
internal enum DataOrigin
{
    /// <summary>Recorded by real sensors.</summary>
    Real,

    /// <summary>Pictures drawn by a computer, with or without simulated IMUs beside them.</summary>
    Rendered,

    /// <summary>Computed sensor signals or marker positions, without pictures.</summary>
    Simulated,
}

/// <summary>The unit of a figure.</summary>
/// <param name="Negligible">A change this small always passes, since 15% of a figure near zero is only noise.</param>
internal sealed record FigureUnit(string Symbol, double Negligible)
{
    public static readonly FigureUnit Degrees = new("deg", 0.02);
    public static readonly FigureUnit DegreesPerSecond = new("deg/s", 0.1);
    public static readonly FigureUnit Millimetres = new("mm", 0.02);
    public static readonly FigureUnit MillimetresPerSecond = new("mm/s", 0.1);
    public static readonly FigureUnit Pixels = new("px", 0.02);
    public static readonly FigureUnit Seconds = new("s", 0.002);
    public static readonly FigureUnit Hertz = new("Hz", 0.01);
    public static readonly FigureUnit Ratio = new("ratio", 0.01);
}

/// <summary>One measured figure.</summary>
internal sealed record Figure(string Name, FigureKind Kind, double Value, FigureUnit Unit, DataOrigin Data)
{
    private const double ToleratedLoss = 0.15;
    private const double PromisedCoverage = 0.95;
    private const double RightWidth = 1;

    /// <summary>The worst value that passes when the file holds <paramref name="recorded" />.</summary>
    public double Limit(double recorded) =>
        Kind switch
        {
            FigureKind.Error => Grown(recorded),
            FigureKind.Width => Grown(Math.Max(recorded, RightWidth)),

            // A share is judged by what it lacks: from 0.98 to 0.85 is seven times as many missing values.
            FigureKind.Share => 1 - Grown(1 - recorded),
            _ => 1 - Grown(1 - Math.Min(recorded, PromisedCoverage)),
        };

    public bool IsWorseThan(double limit) =>
        Kind is FigureKind.Share or FigureKind.Covered ? Value < limit : Value > limit;

    private double Grown(double loss) => loss + Math.Max(ToleratedLoss * loss, Unit.Negligible);
}
