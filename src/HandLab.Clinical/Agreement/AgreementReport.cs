using HandLab.Kinematics.Measures;
using HandLab.Recordings;
using MathNet.Numerics.Statistics;

namespace HandLab.Clinical.Agreement;

/// <summary>The same moment in both recordings, in degrees.</summary>
public sealed record PairedValue(double Seconds, double Value, double Reference);

/// <summary>Bland and Altman's summary of one angle's differences, result minus reference, in degrees.</summary>
/// <param name="LowerLimit">With <paramref name="UpperLimit"/>, the bias ± 1.96 standard deviations.</param>
/// <param name="Pairs">At most 1,500 of the <paramref name="Count"/> pairs, evenly spread, for plots.</param>
public sealed record AngleAgreement(
    string Name,
    int Count,
    double Rms,
    double Bias,
    double LowerLimit,
    double UpperLimit,
    IReadOnlyList<PairedValue> Pairs
)
{
    /// <summary>The pairs, with a null wherever a stretch has none, so that a plotted line breaks there.</summary>
    internal IEnumerable<PairedValue?> PairsWithGaps()
    {
        double[] steps = [.. Pairs.Zip(Pairs.Skip(1), (before, after) => after.Seconds - before.Seconds)];
        var longest = 5 * steps.Order().ElementAtOrDefault(steps.Length / 2);
        return Pairs.SelectMany(
            IEnumerable<PairedValue?> (pair, index) => index > 0 && steps[index - 1] > longest ? [null, pair] : [pair]
        );
    }
}

/// <summary>How a result agrees with a reference recording of the same movement.</summary>
/// <param name="OffsetSeconds">Added to the result's time, it gives the reference's.</param>
public sealed record AgreementReport(
    double OffsetSeconds,
    IReadOnlyList<AngleAgreement> Angles,
    IReadOnlyList<string> Notes
)
{
    private const int FewestPairs = 10,
        MostPairsKept = 1500;
    private const double LeastCorrelation = 0.7;

    /// <param name="offset">Null finds it from the movement.</param>
    internal static AgreementReport Of(
        IReadOnlyDictionary<string, Trace> result,
        IReadOnlyDictionary<string, Trace> reference,
        double? offset
    )
    {
        static bool HasValues(Trace trace) => trace.Values.Count(double.IsFinite) >= FewestPairs;
        string[] names =
        [
            .. result.Keys.Where(name =>
                HasValues(result[name]) && reference.TryGetValue(name, out var other) && HasValues(other)
            ),
        ];
        if (names.Length == 0)
        {
            throw new BadInputException(
                "The two recordings have no angle in common. Compare a wrist with a wrist, or fingers with fingers."
            );
        }

        var alignment = offset is null
            ? TimeAlignment.Find([.. names.Select(name => (result[name], reference[name]))])
            : null;
        if (offset is null && alignment is not { Correlation: >= LeastCorrelation })
        {
            throw new BadInputException(
                "The two recordings do not show the same movement at any offset in time. Check the files and the side, or give the offset."
            );
        }

        var shift = offset ?? alignment!.Offset;
        var paired = names
            .Select(name => (Name: name, Pairs: Pair(result[name], reference[name], shift)))
            .Where(angle => angle.Pairs.Length >= FewestPairs)
            .ToArray();
        if (paired.Length == 0)
        {
            throw new BadInputException(
                $"At an offset of {shift:0.###} s the two recordings have no moments in common."
            );
        }

        string?[] notes =
        [
            alignment is { IsAmbiguous: true }
                ? "The movement repeats so evenly that another offset fits nearly as well. Check the curves, or give the offset."
                : null,
            .. result
                .Keys.Where(name =>
                    reference.ContainsKey(name) && HasValues(result[name]) && !paired.Any(angle => angle.Name == name)
                )
                .Select(name => $"{name} has too few values in the reference, and is left out."),
            .. paired
                .Where(angle =>
                    angle.Pairs.Select(pair => pair.Value).StandardDeviation()
                    > Math.Max(3, 20 * angle.Pairs.Select(pair => pair.Reference).StandardDeviation())
                )
                .Select(angle => $"{angle.Name} hardly moves in the reference. Check that it is in degrees."),
            .. paired
                .Where(angle => IsOpposite(angle.Pairs))
                .Select(angle =>
                    $"{angle.Name} runs the opposite way in the reference. Check the side, and the markers on the thumb's and the little finger's side."
                ),
        ];
        return new(
            Math.Round(shift, 3),
            [.. paired.Select(angle => Summarise(angle.Name, angle.Pairs))],
            [.. notes.OfType<string>()]
        );
    }

    private static PairedValue[] Pair(Trace result, Trace reference, double offset) =>
        [
            .. result
                .Times.Zip(result.Values, (time, value) => new PairedValue(time, value, reference.At(time + offset)))
                .Where(pair => double.IsFinite(pair.Value + pair.Reference)),
        ];

    private static bool IsOpposite(PairedValue[] pairs) =>
        pairs.Select(pair => pair.Reference).StandardDeviation() > 3
        && Correlation.Pearson(pairs.Select(pair => pair.Value), pairs.Select(pair => pair.Reference)) < -0.5;

    private static AngleAgreement Summarise(string name, PairedValue[] pairs)
    {
        static double Rounded(double value) => Math.Round(value, 2) + 0.0;
        var differences = Array.ConvertAll(pairs, pair => pair.Value - pair.Reference);
        var (bias, reach) = (differences.Mean(), Estimate.SdsIn95Percent * differences.StandardDeviation());
        return new(
            name,
            pairs.Length,
            Rounded(differences.RootMeanSquare()),
            Rounded(bias),
            Rounded(bias - reach),
            Rounded(bias + reach),
            [
                .. pairs
                    .Chunk(1 + (pairs.Length - 1) / MostPairsKept)
                    .Select(run => new PairedValue(
                        Math.Round(run[0].Seconds, 3),
                        Rounded(run[0].Value),
                        Rounded(run[0].Reference)
                    )),
            ]
        );
    }
}
