using HandLab.Kinematics;
using HandLab.Simulation.Inertial;
using HandLab.Tracking;
using HandLab.Tracking.Inertial.Paper;
using HandLab.Tracking.Media;
using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>The IMU tables of docs/accuracy.md.</summary>
internal static class ImuReport
{
    public static void PrintReference()
    {
        Console.WriteLine(
            "| Real recording | Paper | `--live` | Final | Remounted, `--live` | Remounted, final | 95% bound holds, final |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        var rows = ImuRigs
            .RealPairs()
            .Select(
                (path, index) =>
                {
                    var (source, reference) = (
                        new ReadingList(RecordingSource.Open(path)),
                        ImuScore.ReadReference(path, "ref")
                    );
                    var (remounted, final) = (
                        ImuRigs.Remounted(path, seed: 50 + index),
                        ImuScore.Of(ImuRigs.Track(source, true), reference)
                    );
                    double[] errors =
                    [
                        ImuScore.Of(ImuRigs.Track(source, false, TrackingMethod.Paper), reference).Rms,
                        ImuScore.Of(ImuRigs.Track(source, false), reference).Rms,
                        final.Rms,
                        ImuScore.Of(ImuRigs.Track(remounted.Source, false), remounted.Reference).Rms,
                        ImuScore.Of(ImuRigs.Track(remounted.Source, true), remounted.Reference).Rms,
                    ];
                    Console.WriteLine(
                        $"| `{Path.GetFileNameWithoutExtension(path)}` | {Degrees(errors)} | {final.Covered:0%} |"
                    );
                    return errors;
                }
            )
            .ToArray();
        Console.WriteLine(
            $"| **Median** | {Degrees(rows[0].Select((_, column) => rows.Select(row => row[column]).Median()))} | |"
        );
        Console.WriteLine($"| **Worst** | {Degrees(rows[0].Select((_, column) => rows.Max(row => row[column])))} | |");

        Console.WriteLine(
            "\n| Simulated scene | Paper | Paper, gyroscope only | Paper, accelerometer only | `--live` | Final |\n|---|--:|--:|--:|--:|--:|"
        );
        foreach (
            var (scene, digit) in new[] { "imu_rigid", "imu_drinking" }.SelectMany(scene =>
                new[] { (scene, "thumb"), (scene, "index") }
            )
        )
        {
            var (source, truth) = (
                RecordingSource.Open(SharedData.PathOf($"phantom/{scene}")),
                ImuScore.ReadReference(SharedData.PathOf($"phantom/{scene}/truth_imu.csv"), digit)
            );
            double Error(TrackingOptions options, bool smooth) =>
                ImuScore
                    .Of(
                        SessionPipeline
                            .Analyze(source, options, smooth)
                            .Joints.Single(track => track.Joint.Name == digit),
                        truth
                    )
                    .Rms;
            var paper = Enum.GetValues<PaperUpdates>()
                .Select(updates =>
                    Error(new(Side.Right) { Method = TrackingMethod.Paper, PaperUpdates = updates }, false)
                );
            Console.WriteLine(
                $"| `{scene}`, {digit} | {Degrees([.. paper, Error(new(Side.Right), false), Error(new(Side.Right), true)])} |"
            );
        }
    }

    public static void PrintRigs()
    {
        Console.WriteLine(
            "| Rig | Paper, median | `--live`, median | Worst | 95% bound holds | Final, median | Worst | 95% bound holds |\n|---|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var (name, rig) in ImuRigs.All)
        {
            ImuScore[] Scores(bool smooth, TrackingMethod method) =>
                [.. ImuRigs.Runs(rig).Select(run => ImuRigs.Score(run, smooth, method))];
            string Cells(ImuScore[] scores) =>
                $"{Degrees([scores.Select(score => score.Rms).Median(), scores.Max(score => score.Rms)])} | {scores.Average(score => score.Covered):0%}";
            Console.WriteLine(
                $"| {name} | {Degrees([Scores(false, TrackingMethod.Paper).Select(score => score.Rms).Median()])} "
                    + $"| {Cells(Scores(false, TrackingMethod.Default))} | {Cells(Scores(true, TrackingMethod.Default))} |"
            );
        }

        Console.WriteLine("\n| An hour with rests | First ten minutes | Last ten minutes |\n|---|--:|--:|");
        var hour = new VirtualLinkage(ImuRigs.Hour);
        foreach (var smooth in new[] { false, true })
        {
            var track = ImuRigs.Track(hour, smooth);
            Console.WriteLine(
                $"| {(smooth ? "Final" : "`--live`")} | {Degrees([ImuScore.Of(track, hour.FirstFromSecond, until: 600).Rms, ImuScore.Of(track, hour.FirstFromSecond, from: 3000).Rms])} |"
            );
        }
    }

    private static string Degrees(IEnumerable<double> values) =>
        string.Join(" | ", values.Select(value => $"{value:0.00}°"));
}
