namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>The filter's belief after some frames: its most likely length, and its own central 95%.</summary>
internal sealed record PosteriorSummary(int Step, double ModeMm, double LowMm, double HighMm);

/// <summary>Eq. 3 to 5: a belief over a grid of lengths, from a flat prior. It is kept in logarithms, so it is normalised only when read.</summary>
internal sealed class GridBayesFilter(double shortest, double longest, double sd)
{
    private const int Cells = 2001;

    private readonly double[] _logBelief = new double[Cells];
    private int _steps;

    public double Spacing { get; } = (longest - shortest) / (Cells - 1);

    public double Mode => LengthAt(Array.IndexOf(_logBelief, _logBelief.Max()));

    public void Update(double measured)
    {
        var (first, spacing) = ((shortest - measured) / sd, Spacing / sd);
        for (var cell = 0; cell < _logBelief.Length; cell++)
        {
            var error = first + cell * spacing;
            _logBelief[cell] -= 0.5 * error * error;
        }

        _steps++;
    }

    public PosteriorSummary Summarise()
    {
        var (peak, total) = (_logBelief.Max(), 0.0);
        var cumulative = _logBelief.Select(logBelief => total += Math.Exp(logBelief - peak)).ToArray();
        double Quantile(double share) =>
            SegmentLength.Millimetres(LengthAt(Array.FindIndex(cumulative, below => below >= share * total)));
        return new(_steps, SegmentLength.Millimetres(Mode), Quantile(0.025), Quantile(0.975));
    }

    private double LengthAt(int cell) => shortest + cell * Spacing;
}
