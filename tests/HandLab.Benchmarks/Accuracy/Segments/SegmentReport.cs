using HandLab.Recordings.Markers;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy;
using HandLab.Tracking.Anatomy.Fitting;
using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy.Segments;

/// <summary>The segment tables of docs/accuracy.md.</summary>
internal static class SegmentReport
{
    private const int Runs = 200;
    private const string Columns =
        "| Gave a length | Bias | RMS error | Worst | Within 2% | Median 95% margin | Interval holds |\n|---|--:|--:|--:|--:|--:|--:|--:|";

    public static void PrintExperiment()
    {
        var rig = new PaperRig();
        Console.WriteLine("| Seed 1 | After 50 | After 100 | After the last | Reported |\n|---|--:|--:|--:|--:|");
        foreach (
            var result in new[] { rig.CaseA, rig.CaseB }.Select(request => SegmentAnalysis.Run(rig.Record(1), request))
        )
        {
            var steps = result.Posterior!.Select(belief =>
                $"{belief.ModeMm:0.0} ({belief.LowMm:0.0} to {belief.HighMm:0.0}), step {belief.Step}"
            );
            Console.WriteLine(
                $"| Case {result.Case} | {string.Join(" | ", steps)} | {result.LengthMm:0.0} ({result.LowMm:0.0} to {result.HighMm:0.0}) |"
            );
        }

        Console.WriteLine($"\n| Method {Columns}");
        var (straight, inLine) = (rig with { Bend = 0 }, rig with { B = new(0.075, 0, 0), D = new(0.225, 0, 0) });
        foreach (
            var (name, each, request) in new[]
            {
                ("Paper, case A", rig, rig.CaseA),
                ("Paper, case B", rig, rig.CaseB),
                ("Paper, case A, through straight", straight, straight.CaseA),
                ("Paper, case B, through straight", straight, straight.CaseB),
                ("Paper, case B, markers in line with the joints", inLine, inLine.CaseB),
                (
                    "Paper, no model, two markers a body",
                    rig,
                    PaperRig.SixMarkers with
                    {
                        Method = TrackingMethod.Paper,
                    }
                ),
                ("Default, two markers a body", rig, PaperRig.SixMarkers),
                ("Default, two markers a body, through straight", straight, PaperRig.SixMarkers),
                ("Default, the markers of case B", rig, PaperRig.FourMarkers),
            }
        )
        {
            var results = PrintRow(name, each.Record, request, PaperRig.Length);
            if (request.Model is not null && each == rig)
            {
                PrintRow(
                    $"{name}: the posterior as published",
                    [
                        .. results.Select(result =>
                            result.Posterior is [.., var last]
                                ? new SegmentLength
                                {
                                    LengthMm = last.ModeMm,
                                    LowMm = last.LowMm,
                                    HighMm = last.HighMm,
                                }
                                : result
                        ),
                    ],
                    PaperRig.Length
                );
            }
        }
    }

    public static void PrintRigs()
    {
        Console.WriteLine($"| Rig {Columns}");
        var rig = new MarkerRig();
        foreach (
            var (name, each) in new[]
            {
                ("Hinges at 90°", rig),
                (
                    "Hinges at 30°, a minute, 1° of play, gaps and swaps",
                    rig with
                    {
                        Twist = Math.PI / 6,
                        Frames = 1800,
                        Play = Math.PI / 180,
                        Gaps = 0.1,
                        Swaps = 0.1,
                    }
                ),
                ("Parallel hinges", rig with { Twist = 0 }),
                ("Ball and hinge", rig with { Joints = (JointKind.Ball, JointKind.Hinge) }),
                (
                    "Two balls, three markers a body, 2 mm noise",
                    rig with
                    {
                        Joints = (JointKind.Ball, JointKind.Ball),
                        Markers = (3, 3, 3),
                        Noise = 0.002,
                    }
                ),
                (
                    "Ball and hinge, one marker on each neighbour",
                    rig with
                    {
                        Joints = (JointKind.Ball, JointKind.Hinge),
                        Markers = (1, 4, 1),
                    }
                ),
                ("20% gaps, 30% swaps", rig with { Gaps = 0.2, Swaps = 0.3 }),
                ("Skin, 2 mm a radian", rig with { Skin = 0.002 }),
                (
                    "Skin, 4 mm a radian, ball and hinge",
                    rig with
                    {
                        Skin = 0.004,
                        Joints = (JointKind.Ball, JointKind.Hinge),
                    }
                ),
                ("Joints that turn 30°", rig with { Reach = (0.26, 0.26) }),
                ("A distal joint that is still", rig with { Reach = (0.9, 0) }),
            }
        )
        {
            PrintRow(name, each.Record, each.Request, each.Length);
        }
    }

    private static SegmentLength[] PrintRow(
        string name,
        Func<int, MarkerRecording> record,
        SegmentRequest request,
        double length
    ) =>
        PrintRow(
            name,
            [.. Enumerable.Range(1, Runs).Select(seed => SegmentAnalysis.Run(record(seed), request))],
            length
        );

    private static SegmentLength[] PrintRow(string name, SegmentLength[] results, double length)
    {
        var (truth, given) = (length * 1000, results.Where(result => result.Identified).ToArray());
        var errors = given.Select(result => result.LengthMm!.Value - truth).ToArray();
        Console.WriteLine(
            given.Length == 0
                ? $"| {name} | 0 | | | | | | |"
                : $"| {name} | {given.Length} | {errors.Mean():0.00} | {errors.RootMeanSquare():0.00} | {errors.MaximumAbsolute():0.00} | {errors.Count(error => Math.Abs(error) <= 0.02 * truth)} "
                    + $"| {given.Select(result => (result.HighMm - result.LowMm) / 2).Median():0.00} | {given.Average(result => result.LowMm <= truth && truth <= result.HighMm ? 1.0 : 0):0.0%} |"
        );
        return results;
    }
}
