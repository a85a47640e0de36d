using HandLab.Benchmarks.Rendering.Patients;
using HandLab.Kinematics.Hand;
using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy.Ranges;

/// <summary>The errors of the numbers that a therapist reads, from a plain camera whose lens is unknown.</summary>
internal static class RangeReport
{
    /// <summary>No value was tuned on these. Each injury comes once on each mesh.</summary>
    public static readonly int[] UnseenSeeds = [.. Enumerable.Range(44, 2 * Injury.KindCount)];

    private static readonly string[] TurningReferences = ["turn_healthy", "turn_tendon", "turn_stiff", "turn_mallet"];

    public static RangeScore[] AssessAll(IEnumerable<RangeCase> cases, Func<RangeCase, RangeScore> assess) =>
        [.. cases.AsParallel().AsOrdered().Select(assess)];

    public static void PrintHeader() =>
        Console.WriteLine(
            "| Hands | Ends given | Mean | 95th percentile | Injured joints | Median bound | Bound holds | Totals given | Total motion, mean | Worst |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
        );

    public static void PrintRow(string title, IEnumerable<RangeScore> scores)
    {
        var ends = new ReportedErrors(scores.SelectMany(score => score.FingerEnds));
        var injured = new ReportedErrors(scores.SelectMany(score => score.FingerEnds).Where(end => end.IsInjured));
        var totals = new ReportedErrors(scores.SelectMany(score => score.Totals));
        Console.WriteLine(
            $"| {title} ({scores.Count()}) | {ends.Present:0%} | {ends.Mean:0.0}° | {ends.Percentile95:0}° | {injured.Mean:0.0}° "
                + $"| {ends.MedianBound:0.0}° | {ends.Covered:0%} | {totals.Present:0%} | {totals.Mean:0.0}° | {totals.Worst:0}° |"
        );
    }

    public static void PrintFingers()
    {
        PrintHeader();
        var turning = Assess(UnseenSeeds.Select(seed => PatientScene.Of(seed)));
        PrintRow("Hold and turn, all seeded hands", turning);
        PrintRow("the textured mesh alone", turning.Where((_, index) => UnseenSeeds[index] % 2 == 0));
        PrintRow("the smooth mesh alone", turning.Where((_, index) => UnseenSeeds[index] % 2 == 1));
        PrintRow(
            "Hold and turn, reference recordings",
            AssessAll(TurningReferences.Select(RangeCase.Reference), one => one.Assess())
        );
        PrintRow("From one side", Assess(Enumerable.Range(132, 14).Select(PatientScene.FromOneSide)));
        PrintRow("Covered by another hand for a while", Assess(Enumerable.Range(312, 4).Select(PatientScene.Examined)));
        PrintChange(turning);
    }

    public static void PrintThumb()
    {
        Console.WriteLine(
            "| Hands | Ends given | Mean | Worst | Median bound | Bound holds |\n|---|--:|--:|--:|--:|--:|"
        );
        (string Title, IEnumerable<RangeCase> Cases)[] sets =
        [
            ("Seeded hands (8)", Enumerable.Range(220, 8).Select(seed => RangeCase.Of(PatientScene.Thumb(seed)))),
            ("The reference recording", [RangeCase.Reference("thumb")]),
        ];
        foreach (var (title, cases) in sets)
        {
            var ends = new ReportedErrors(
                AssessAll(cases, one => one.Assess("thumb")).SelectMany(score => score.ThumbEnds)
            );
            Console.WriteLine(
                $"| {title} | {ends.Present:0%} | {ends.Mean:0.0}° | {ends.Worst:0}° | {ends.MedianBound:0}° | {ends.Covered:0%} |"
            );
        }
    }

    private static RangeScore[] Assess(IEnumerable<PatientScene> scenes) =>
        AssessAll(scenes.Select(RangeCase.Of), one => one.Assess());

    /// <summary>A second visit in another room, at which the most contracted joint straightens 15° further.</summary>
    private static void PrintChange(RangeScore[] firstVisits)
    {
        const double gain = 15;
        var contracted = (
            from pair in UnseenSeeds.Zip(firstVisits)
            let joint = pair
                .Second.Case.Injured.DefaultIfEmpty(HandAngles.PerDigit)
                .MaxBy(angle => pair.Second.Case.Least[angle])
            where pair.Second.Case.Least[joint] > 1.5 * gain
            select (Seed: pair.First, First: pair.Second, Joint: joint)
        ).ToArray();
        var secondVisits = Assess(
            contracted.Select(hand =>
                PatientScene.Of(hand.Seed, visit: 1, injury => injury.Straightened(hand.Joint, gain))
            )
        );

        List<double> misses = [];
        List<double> differences = [];
        foreach (var ((_, first, joint), second) in contracted.Zip(secondVisits))
        {
            misses.Add(Math.Abs(second.Ends(joint)[0].Error - first.Ends(joint)[0].Error));
            var unchanged = first
                .FingerEnds.Zip(second.FingerEnds)
                .Where(pair => Math.Abs(pair.First.Truth - pair.Second.Truth) < 1);
            differences.AddRange(unchanged.Select(pair => Math.Abs(pair.Second.Error - pair.First.Error)));
        }

        Console.WriteLine(
            $"\nOn {contracted.Length} hands seen twice, a true gain of {gain}° was read within {misses.Where(double.IsFinite).Mean():0.0}° on average "
                + $"({misses.Max():0}° at worst), and the ends that had not changed differed by {differences.Where(double.IsFinite).Mean():0.0}°."
        );
    }
}
