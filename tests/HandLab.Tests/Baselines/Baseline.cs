using System.Text.RegularExpressions;

namespace HandLab.Tests.Baselines;

/// <summary>
/// The figures of one test case. Each must meet its fixed target, and be at most 15% worse than in
/// <c>tests/baselines.csv</c>. Renewing the file never waives a target.
/// </summary>
/// <example><c>Baseline.Rendered("fingers/impaired/colour").Degrees("mean", score.Error(), atMost: 11);</c></example>
internal sealed partial class Baseline(BaselineFile file, DataOrigin data, string group, double scatter = 0)
{
    /// <summary>A 95% bound that is typically over three times as wide as its errors need is far too wide.</summary>
    private const double WidestBound = 3;

    private const double NoTarget = double.PositiveInfinity;

    public static Baseline Real(string group) => new(BaselineFile.Current, DataOrigin.Real, group);

    public static Baseline Rendered(string group) => new(BaselineFile.Current, DataOrigin.Rendered, group);

    public static Baseline Simulated(string group) => new(BaselineFile.Current, DataOrigin.Simulated, group);

    /// <summary>The word in a figure's name that tells the smoothed result from the live one.</summary>
    public static string Mode(bool smooth) => smooth ? "smoothed" : "live";

    /// <summary>
    /// For a figure that rests on a few searches, whose outcomes turn on rounding. A change within the scatter passes,
    /// and a fixed target still holds.
    /// </summary>
    /// <param name="amount">In the figure's unit.</param>
    public Baseline WithScatter(double amount) => new(file, data, group, amount);

    /// <summary>Holds an error or a delay. Its sign is dropped, so a plain difference will do.</summary>
    public void Error(string name, double value, FigureUnit unit, double atMost = NoTarget) =>
        Hold(name, FigureKind.Error, Math.Abs(value), unit, atMost);

    public void Degrees(string name, double value, double atMost = NoTarget) =>
        Error(name, value, FigureUnit.Degrees, atMost);

    public void Millimetres(string name, double value, double atMost = NoTarget) =>
        Error(name, value, FigureUnit.Millimetres, atMost);

    /// <summary>Holds a share from 0 to 1 of which more is better.</summary>
    public void Share(string name, double value, double atLeast = 0) =>
        Hold(name, FigureKind.Share, value, FigureUnit.Ratio, atLeast);

    /// <summary>Holds 95% bounds from both sides: they must cover the errors, and not be far wider than them.</summary>
    /// <param name="covered">The share of errors within their bound.</param>
    /// <param name="width">From <see cref="Benchmarks.Accuracy.BoundWidth" />.</param>
    public void Bounds(double covered, double width, double coversAtLeast, double widthAtMost = WidestBound)
    {
        Hold("bound-covers", FigureKind.Covered, covered, FigureUnit.Ratio, coversAtLeast);
        Hold("bound-width", FigureKind.Width, width, FigureUnit.Ratio, widthAtMost);
    }

    [GeneratedRegex("[^a-z0-9/.]+")]
    private static partial Regex Separators();

    /// <summary>Turns "Stickers/left hand, 90 cm" into "stickers/left-hand-90-cm".</summary>
    private static string Slug(string name)
    {
        var parts = Separators().Replace(name.ToLowerInvariant(), "-").Split('/');
        return string.Join('/', parts.Select(part => part.Trim('-')));
    }

    private void Hold(string name, FigureKind kind, double value, FigureUnit unit, double target)
    {
        var noisyUnit = unit with { Negligible = Math.Max(unit.Negligible, scatter) };
        var figure = new Figure(Slug($"{group}/{name}"), kind, value, noisyUnit, data);
        Assert.True(double.IsFinite(value), $"{figure.Name} is {value}: nothing was measured.");
        Assert.False(double.IsNaN(target), $"{figure.Name} has a target that is not a number.");
        file.Hold(figure);
        Assert.False(
            figure.IsWorseThan(target),
            $"{figure.Name} is {value:0.000} {unit.Symbol}, which misses its target of {target:0.###}."
        );
    }
}
