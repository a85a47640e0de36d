using System.Globalization;
using HandLab.Benchmarks;

namespace HandLab.Tests.Baselines;

/// <summary>A file of measured figures, one a line and sorted by name.</summary>
/// <param name="isRenewing">Figures are written to the file, where otherwise they are compared with it.</param>
internal sealed class BaselineFile(string path, bool isRenewing)
{
    /// <summary>Names the file to renew, from the repository's root. <c>./handlab baselines</c> sets it.</summary>
    private const string RenewalVariable = "HANDLAB_RENEW_BASELINES";
    private const string CommittedPath = "tests/baselines.csv";
    private const string Header = "figure,value,unit,kind,data";
    private const string Remedy = "If that is intended, run ./handlab baselines and commit the file.";

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Figure> _measured = [];
    private readonly SortedDictionary<string, string> _lines = ReadLines(path);

    /// <summary>The file of this test run.</summary>
    public static BaselineFile Current { get; } = Open(Environment.GetEnvironmentVariable(RenewalVariable));

    /// <summary>Fails the test if the figure is missing from the file or has got worse, unless it is renewed.</summary>
    public void Hold(Figure figure)
    {
        lock (_lock)
        {
            _measured.TryAdd(figure.Name, figure);
            Assert.True(_measured[figure.Name] == figure, $"Two different figures are both named {figure.Name}.");
            if (isRenewing)
                Write(figure);
            else
                Compare(figure);
        }
    }

    private static BaselineFile Open(string? renewedPath)
    {
        var isRenewing = !string.IsNullOrEmpty(renewedPath);
        return new(Path.Combine(SharedData.RepositoryRoot, isRenewing ? renewedPath! : CommittedPath), isRenewing);
    }

    private static SortedDictionary<string, string> ReadLines(string path)
    {
        var lines = File.Exists(path) ? File.ReadAllLines(path) : [];
        var byName = lines.Where(line => line is not (Header or "")).ToDictionary(line => line.Split(',')[0]);
        return new(byName, StringComparer.Ordinal);
    }

    /// <summary>Three decimals are finer than any unit's negligible change.</summary>
    private static string LineOf(Figure figure)
    {
        var kind = figure.Kind.ToString().ToLowerInvariant();
        var data = figure.Data.ToString().ToLowerInvariant();
        return $"{figure.Name},{figure.Value:0.000},{figure.Unit.Symbol},{kind},{data}";
    }

    private void Write(Figure figure)
    {
        _lines[figure.Name] = LineOf(figure);

        // A run that is stopped must not leave half a file.
        var draft = $"{path}.new";
        File.WriteAllText(draft, string.Join('\n', _lines.Values.Prepend(Header)) + '\n');
        File.Move(draft, path, overwrite: true);
    }

    private void Compare(Figure figure)
    {
        var measured = $"{figure.Name} is {figure.Value:0.000} {figure.Unit.Symbol}";
        Assert.True(_lines.TryGetValue(figure.Name, out var line), $"{measured} and has no baseline. {Remedy}");

        var recorded = double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture);
        var isSameQuantity = line == LineOf(figure with { Value = recorded });
        Assert.True(isSameQuantity, $"{measured}, but its baseline has another unit, kind or data: {line}. {Remedy}");

        var limit = figure.Limit(recorded);
        Assert.False(
            figure.IsWorseThan(limit),
            $"{measured}, which is worse than its baseline of {recorded:0.000} allows ({limit:0.000}). {Remedy}"
        );
    }
}
