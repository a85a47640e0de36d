namespace HandLab.Tracking.Stickers.Detection;

/// <summary>A histogram over hue and saturation. Brightness is left out, because shading changes it.</summary>
internal sealed class ColorHistogram
{
    private const int HueBins = 24,
        SaturationBins = 6;

    // Each count is spread over its neighbours, or two nearly equal colours in adjacent bins would look unrelated.
    private const double HueSpreadBins = 0.9,
        SaturationSpreadBins = 1.2;

    private static readonly byte[] BinOfCell = ColorCube.Tabulate(color =>
        (byte)(
            (int)(color.Hue / 360 * HueBins) * SaturationBins
            + Math.Min(SaturationBins - 1, (int)(color.Saturation * SaturationBins))
        )
    );

    private static readonly double[][] Spread = [.. Enumerable.Range(0, HueBins * SaturationBins).Select(SpreadOf)];

    private readonly int[] _counts = new int[HueBins * SaturationBins];
    private double[]? _shares;

    public static ColorHistogram Of(StickerColor color)
    {
        var histogram = new ColorHistogram();
        histogram.Add(ColorCube.CellOf([color.Blue, color.Green, color.Red]));
        return histogram;
    }

    public void Add(int colorCell)
    {
        _counts[BinOfCell[colorCell]]++;
        _shares = null;
    }

    /// <summary>The Bhattacharyya coefficient: 1 for equal histograms, 0 for those with nothing in common.</summary>
    public double SimilarityTo(ColorHistogram other)
    {
        var (mine, theirs, sum) = (Shares(), other.Shares(), 0.0);
        for (var bin = 0; bin < mine.Length; bin++)
            sum += Math.Sqrt(mine[bin] * theirs[bin]);
        return sum;
    }

    private double[] Shares()
    {
        if (_shares is not null)
            return _shares;
        var (shares, total) = (new double[_counts.Length], (double)_counts.Sum());
        for (var source = 0; source < _counts.Length; source++)
        {
            for (var bin = 0; _counts[source] > 0 && bin < shares.Length; bin++)
                shares[bin] += Spread[source][bin] * _counts[source] / total;
        }

        return _shares = shares;
    }

    private static double[] SpreadOf(int source)
    {
        var weights = Enumerable
            .Range(0, HueBins * SaturationBins)
            .Select(bin =>
            {
                var hue = Math.IEEERemainder(bin / SaturationBins - source / SaturationBins, HueBins) / HueSpreadBins;
                var saturation = (bin % SaturationBins - source % SaturationBins) / SaturationSpreadBins;
                return Math.Exp(-(hue * hue + saturation * saturation) / 2);
            })
            .ToArray();
        var total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }
}
