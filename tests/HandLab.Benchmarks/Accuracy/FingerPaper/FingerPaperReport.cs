using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Tables;
using HandLab.Tracking;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Prior;
using HandLab.Tracking.Fingers.Paper.Sampling;

namespace HandLab.Benchmarks.Accuracy.FingerPaper;

/// <summary>The finger paper's tables of docs/accuracy.md.</summary>
internal static class FingerPaperReport
{
    private const string Header =
        "| Run | x (px) | Turn | Index PIP | Middle MCP | Ring PIP | Ring abduction | Whole rotation | All flexions | Frames with values | Restarts |\n"
        + "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|";

    // The tolerances were chosen on seeds from 101 up, so these scenes had no part in that.
    private static readonly int[] Seeds = [1, 2, 3, 4, 5, 6, 7, 8];

    private static ArticulationPrior Prior => ArticulationPrior.Shipped;

    public static void PrintExperiment()
    {
        Console.WriteLine($"{Header}\n| the paper | {string.Join(" | ", SixErrors.Published)} | | | | |");
        var runs = Run(
            Seeds,
            (scene, seed) => SixErrors.Of(scene, HandSurface.Quadric, new ManifoldFilter(Prior, seed)),
            (scene, seed) => SixErrors.Of(scene, HandSurface.Cardboard, new ManifoldFilter(Prior, seed)),
            (scene, seed) => SixErrors.Of(scene, HandSurface.Quadric, new ManifoldFilter(Prior, seed) { Rounds = 1 }),
            (_, seed) => WithoutLean(seed),
            (scene, _) => SixErrors.Of([.. scene.Truth.Select(_ => scene.Truth[0])], scene.Truth)
        );
        foreach (
            var (name, run) in (
                (string[])
                    [
                        "**quadric**",
                        "cardboard",
                        "quadric, one round",
                        "quadric, scenes without lean",
                        "the true first frame, held",
                    ]
            ).Zip(runs)
        )
        {
            Console.WriteLine(SixErrors.Mean(run).Row(name));
        }

        foreach (var (seed, run) in Seeds.Zip(runs[0]))
            Console.WriteLine(run.Row($"quadric, seed {seed}"));
    }

    public static void PrintSearches()
    {
        const int rounds = ManifoldFilter.DefaultRounds;
        (string Name, Func<int, IArticulationFilter> Make)[] searches =
        [
            ($"**manifolds, 7-D, {rounds} × 100**", seed => new ManifoldFilter(Prior, seed)),
            ("manifolds, 7-D, 100", seed => new ManifoldFilter(Prior, seed) { Rounds = 1 }),
            ("random search, 20-D, 5,000", seed => new PlainSearch(null, keepsBestOnly: true, 5000, seed)),
            ("random search, 7-D, 5,000", seed => new PlainSearch(Prior, keepsBestOnly: true, 5000, seed)),
            ("CONDENSATION, 20-D, 5,000", seed => new PlainSearch(null, keepsBestOnly: false, 5000, seed)),
            ("CONDENSATION, 7-D, 3,000", seed => new PlainSearch(Prior, keepsBestOnly: false, 3000, seed)),
            ($"CONDENSATION, 7-D, {rounds} × 100", seed => new PlainSearch(Prior, keepsBestOnly: false, 100, seed)
            {
                Rounds = rounds,
            }),
            ("CONDENSATION, 7-D, 100", seed => new PlainSearch(Prior, keepsBestOnly: false, 100, seed)),
        ];
        Console.WriteLine(Header);
        var runs = Run(
            Seeds[..3],
            [
                .. searches.Select(search =>
                    (Func<SyntheticSequence, int, SixErrors>)(
                        (scene, seed) => SixErrors.Of(scene, HandSurface.Quadric, search.Make(seed))
                    )
                ),
            ]
        );
        foreach (var (search, run) in searches.Zip(runs))
            Console.WriteLine(SixErrors.Mean(run).Row(search.Name));
    }

    public static void PrintRecordings()
    {
        Console.WriteLine(
            "| Recording | Model | MCP | PIP | DIP | 95% bound holds | Ring PIP reads | Its truth | Frames with values |\n|---|---|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach (
            var name in (string[])
                [
                    "phantom/fingers_healthy",
                    "phantom/fingers_impaired",
                    "video/human_hand_video.mp4",
                    "video/asl_hand.25fps.mp4",
                ]
        )
        {
            foreach (var surface in Enum.GetValues<HandSurface>())
            {
                var path = SharedData.PathOf(name);
                var table = FileAnalysis
                    .Hand(
                        path,
                        new(Side.Right) { Method = TrackingMethod.Paper, Surface = surface },
                        smooth: false,
                        _ => { },
                        default
                    )
                    .Table;
                var score = Directory.Exists(path)
                    ? Score(table, new(Path.Combine(path, "truth.csv"), "t_s"))
                    : "| | | | |";
                Console.WriteLine(
                    $"| `{Path.GetFileName(name)}` | {surface.ToString().ToLowerInvariant()} | {score} | {table["ring_pip_deg"].Average(angle => double.IsNaN(angle) ? 0 : 1):0%} |"
                );
            }
        }
    }

    private static SixErrors WithoutLean(int seed)
    {
        using var scene = new SyntheticSequence(seed, leans: false);
        return SixErrors.Of(scene, HandSurface.Quadric, new ManifoldFilter(Prior, seed));
    }

    private static string Score(ResultTable table, NumberTable truth)
    {
        double[] Truth(string column) => [.. truth.Rows(column).Select(row => row.Values[0])];
        static string Range(double[] angles) =>
            $"{(int)Math.Round(angles.Where(double.IsFinite).Min())}° to {angles.Where(double.IsFinite).Max():0}°";
        var errors = (
            from joint in (string[])["mcp", "pip", "dip"]
            from name in Digits.Fingers.Select(finger => $"{finger.Name()}_{joint}")
            from frame in table[$"{name}_deg"].Zip(Truth($"{name}_deg"), table[$"{name}_sd_deg"])
            where double.IsFinite(frame.First)
            select (Joint: joint, Size: Math.Abs(frame.First - frame.Second), Sd: frame.Third)
        ).ToArray();
        return string.Join(
                " | ",
                errors.GroupBy(error => error.Joint).Select(joint => $"{joint.Average(error => error.Size):0.0}°")
            )
            + $" | {errors.Average(error => error.Size <= 1.96 * error.Sd ? 1 : 0):0%} | {Range(table["ring_pip_deg"])} | {Range(Truth("ring_pip_deg"))}";
    }

    /// <summary>Each method's errors on each seed's scene, which is rendered once.</summary>
    private static List<SixErrors>[] Run(int[] seeds, params Func<SyntheticSequence, int, SixErrors>[] methods)
    {
        List<SixErrors>[] runs = [.. methods.Select(_ => new List<SixErrors>())];
        foreach (var seed in seeds)
        {
            using var scene = new SyntheticSequence(seed);
            foreach (var (method, errors) in methods.Zip(runs))
                errors.Add(method(scene, seed));
        }

        return runs;
    }
}
