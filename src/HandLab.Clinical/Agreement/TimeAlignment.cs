using HandLab.Kinematics.Measures;

namespace HandLab.Clinical.Agreement;

/// <summary>Finds what to add to one recording's clock to read another's, from the angles that both have.</summary>
/// <param name="Correlation">Pooled over the angles, at that offset.</param>
/// <param name="IsAmbiguous">A quite different offset fits almost as well, as when a movement repeats exactly.</param>
internal sealed record TimeAlignment(double Offset, double Correlation, bool IsAmbiguous)
{
    private const int MostCoarseSteps = 3000;
    private const double FinestStepSeconds = 0.0005,
        ShortestCoarseStepSeconds = 0.04;

    /// <summary>Null if they never overlap by half of the shorter.</summary>
    public static TimeAlignment? Find(IReadOnlyList<(Trace Own, Trace Reference)> angles)
    {
        var (own, reference) = angles[0];
        var step = Math.Max(ShortestCoarseStepSeconds, Math.Max(own.Duration, reference.Duration) / MostCoarseSteps);
        var overlap = Math.Min(own.Duration, reference.Duration) / 2;
        double[] Sampled(Trace trace, double from, double seconds) =>
            [.. Enumerable.Range(0, 1 + (int)(seconds / step)).Select(index => trace.At(from + index * step))];

        var grids = angles
            .Select(angle =>
                (
                    Own: Sampled(angle.Own, own.Times[0], own.Duration),
                    Reference: Sampled(angle.Reference, reference.Times[0], reference.Duration)
                )
            )
            .ToArray();
        var (first, last) = ((int)((overlap - own.Duration) / step), (int)((reference.Duration - overlap) / step));
        double[] scores = [.. Enumerable.Range(first, last - first + 1).Select(shift => Correlate(grids, shift))];
        (double Offset, double Score)[] peaks =
        [
            .. from index in Enumerable.Range(0, scores.Length)
            where
                scores[index] > -1
                && scores[index] >= scores[Math.Max(0, index - 1)]
                && scores[index] >= scores[Math.Min(scores.Length - 1, index + 1)]
            orderby scores[index] descending
            select (reference.Times[0] - own.Times[0] + (first + index) * step, scores[index]),
        ];
        if (peaks.Length == 0)
            return null;

        double ScoreAt(double offset) =>
            Correlate(
                [
                    .. angles.Select(
                        (angle, index) =>
                            (grids[index].Own, Sampled(angle.Reference, own.Times[0] + offset, own.Duration))
                    ),
                ],
                0
            );
        var best = peaks[0].Offset;
        for (var reach = step / 2; reach > FinestStepSeconds; reach /= 2)
            best = new[] { best, best - reach, best + reach }.MaxBy(ScoreAt);
        return new(
            best,
            ScoreAt(best),
            peaks.Any(peak => Math.Abs(peak.Offset - best) > 0.3 && 1 - peak.Score < 1.5 * (1 - peaks[0].Score) + 0.002)
        );
    }

    /// <summary>Each angle about its own mean, since the two zeros may differ. −1 where too little is seen in both.</summary>
    private static double Correlate((double[] Own, double[] Reference)[] grids, int shift)
    {
        var (product, ownSquares, referenceSquares, pairs) = (0.0, 0.0, 0.0, 0);
        foreach (var (own, reference) in grids)
        {
            var (count, a, b, ab, aa, bb) = (0, 0.0, 0.0, 0.0, 0.0, 0.0);
            for (var index = Math.Max(0, -shift); index < Math.Min(own.Length, reference.Length - shift); index++)
            {
                var (x, y) = (own[index], reference[index + shift]);
                if (!double.IsNaN(x + y))
                    (count, a, b, ab, aa, bb) = (count + 1, a + x, b + y, ab + x * y, aa + x * x, bb + y * y);
            }

            if (count > 0)
            {
                (product, ownSquares, referenceSquares, pairs) = (
                    product + ab - a * b / count,
                    ownSquares + aa - a * a / count,
                    referenceSquares + bb - b * b / count,
                    pairs + count
                );
            }
        }

        var possible = grids.Sum(grid =>
            Math.Min(grid.Own.Count(double.IsFinite), grid.Reference.Count(double.IsFinite))
        );
        return pairs < Math.Max(10, 0.4 * possible) || !(ownSquares * referenceSquares > 0)
            ? -1
            : product / Math.Sqrt(ownSquares * referenceSquares);
    }
}
