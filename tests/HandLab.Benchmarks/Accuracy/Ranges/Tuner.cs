using System.Reflection;
using HandLab.Benchmarks.Rendering.Patients;
using HandLab.Tracking.Fingers;

namespace HandLab.Benchmarks.Accuracy.Ranges;

/// <summary>
/// Varies the finger estimator's values, one at a time, on seeded hands, and scores the result on other ones.
/// </summary>
internal static class Tuner
{
    private const double Factor = 1.5;

    // The search's chance outcomes alone move the score by about this share.
    private const double LeastGain = 0.03;

    private static readonly string[] UsualValues =
    [
        nameof(FingerTuning.ContourWeight),
        nameof(FingerTuning.DigitOutlineSd),
        nameof(FingerTuning.HoldNetworkFade),
        nameof(FingerTuning.HoldCouplingFade),
        nameof(FingerTuning.HoldViewsWorth),
        nameof(FingerTuning.HoldDriftSd),
    ];

    /// <param name="names">Of the values to vary; none for the usual ones.</param>
    /// <returns>The exit code.</returns>
    public static int Run(string[] names)
    {
        var tunable = typeof(FingerTuning)
            .GetProperties()
            .Where(value => value.PropertyType == typeof(double))
            .ToDictionary(value => value.Name);
        if (names.FirstOrDefault(name => !tunable.ContainsKey(name)) is { } unknown)
        {
            Console.Error.WriteLine(
                $"There is no tunable value named {unknown}. Choose from: {string.Join(", ", tunable.Keys)}."
            );
            return 2;
        }

        var training = Render(Enumerable.Range(12, Injury.KindCount));
        var best = new FingerTuning();
        var bestScore = Score(training, best);
        Console.WriteLine($"As shipped: {bestScore:0.00}");
        foreach (var value in (names is [] ? UsualValues : names).Select(name => tunable[name]))
        {
            foreach (var candidate in new[] { Scaled(best, value, Factor), Scaled(best, value, 1 / Factor) })
            {
                var score = Score(training, candidate);
                var isBetter = score < (1 - LeastGain) * bestScore;
                Console.WriteLine(
                    $"{value.Name} = {value.GetValue(candidate):G3}: {score:0.00}{(isBetter ? ", kept" : "")}"
                );
                if (!isBetter)
                    continue;
                best = candidate;
                bestScore = score;
            }
        }

        Console.WriteLine();
        var unseen = Render(RangeReport.UnseenSeeds.Take(Injury.KindCount));
        RangeReport.PrintHeader();
        RangeReport.PrintRow("Other hands, as shipped", RangeReport.AssessAll(unseen, one => one.Assess()));
        if (best != new FingerTuning())
        {
            RangeReport.PrintRow(
                "Other hands, as tuned",
                RangeReport.AssessAll(unseen, one => one.Assess(tuning: best))
            );
        }
        return 0;
    }

    private static RangeCase[] Render(IEnumerable<int> seeds) =>
        [
            .. seeds
                .AsParallel()
                .AsOrdered()
                .Select(seed => RangeCase.Of(PatientScene.Of(seed)))
                .Select(one => one with { Source = new ReadingList(one.Source) }),
        ];

    private static FingerTuning Scaled(FingerTuning tuning, PropertyInfo value, double factor)
    {
        var copy = tuning with { };
        value.SetValue(copy, factor * (double)value.GetValue(tuning)!);
        return copy;
    }

    /// <summary>
    /// Degrees. Injured joints count as much as all the rest, and an end that is not given counts as far off.
    /// </summary>
    private static double Score(RangeCase[] cases, FingerTuning tuning)
    {
        const double missingDegrees = 30;
        Reported[] ends =
        [
            .. RangeReport.AssessAll(cases, one => one.Assess(tuning: tuning)).SelectMany(score => score.FingerEnds),
        ];
        return ends.GroupBy(end => end.IsInjured)
            .Average(group => group.Average(end => end.Finding is null ? missingDegrees : Math.Abs(end.Error)));
    }
}
