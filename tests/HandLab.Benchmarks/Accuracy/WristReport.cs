using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Tracking;
using HandLab.Tracking.Media;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>The sticker tables of docs/accuracy.md.</summary>
internal static class WristReport
{
    private const string Header =
        "| Scene | Method | Flexion | Deviation | Pronation | Position (mm) | Frames with values | 95% bound holds | Found again (s) |\n|---|---|--:|--:|--:|--:|--:|--:|--:|";

    public static void PrintPhantom()
    {
        Console.WriteLine(Header);
        foreach (var name in new[] { "wrist_rom", "wrist_reach" })
        {
            var folder = SharedData.PathOf($"phantom/{name}");
            var (source, truth, options) = (
                RecordingSource.Open(folder),
                WristTruth.Read(folder),
                new TrackingOptions(Side.Right)
            );

            // The distance that a user would measure with a ruler, to the nearest millimetre.
            var ruler = Math.Round(SessionPipeline.Analyze(source, options, smooth: true).Wrist!.Palm!.Length, 3);
            Print($"`{name}`", "default", source, options, true, _ => truth);
            Print("", "default, `--live`", source, options, false, _ => truth);
            Print("", "paper", source, options with { Method = TrackingMethod.Paper }, false, _ => truth);
            Print("", "default, no depth", source, options with { UseDepth = false, PalmLength = ruler }, true, _ =>
                truth
            );
            Print(
                "",
                "default, no depth, `--live`",
                source,
                options with
                {
                    UseDepth = false,
                    PalmLength = ruler,
                },
                false,
                _ => truth
            );
        }
    }

    public static void PrintFusion()
    {
        Console.WriteLine(Header);
        var folder = SharedData.PathOf("phantom/wrist_arm_moves");
        var (source, truth, options) = (
            RecordingSource.Open(folder),
            WristTruth.Read(folder),
            new TrackingOptions(Side.Right)
        );
        Print("`wrist_arm_moves`", "fused", source, options, true, _ => truth);
        Print("", "fused, `--live`", source, options, false, _ => truth);
        Print("", "fused, no depth", source, options with { UseDepth = false, PalmLength = 0.083 }, true, _ => truth);
        Print("", "camera alone", source, options with { UseImus = false }, true, _ => truth);
    }

    public static void PrintSimulated()
    {
        Console.WriteLine(Header);
        foreach (var (name, scene) in StickerScenes.All)
        {
            var recording = new SimulatedRecording(scene);
            var (source, options) = (new ReadingList(recording), new TrackingOptions(scene.Side));
            Print(name, "default", source, options, true, times => WristTruth.Of(recording, times));
            Print(
                "",
                "no depth",
                source,
                options with
                {
                    UseDepth = false,
                    PalmLength = Math.Round(recording.Arm.Stickers[3].Length, 3),
                },
                true,
                times => WristTruth.Of(recording, times)
            );
        }
    }

    private static void Print(
        string scene,
        string method,
        IReadingSource source,
        TrackingOptions options,
        bool smooth,
        Func<double[], WristTruth[]> truthAt
    )
    {
        var table = SessionPipeline.Analyze(source, options, smooth).Wrist!.ToTable();
        var truth = truthAt(table.Times);
        var score = WristScore.Of(table, truth);
        Console.WriteLine(
            $"| {scene} | {method} | {score.AngleRms.X:0.00}° | {score.AngleRms.Y:0.00}° | {score.AngleRms.Z:0.00}° | {score.PositionRms:0.0} "
                + $"| {score.Present:0%} | {score.Covered:0%} | {(truth.Any(frame => frame.Hidden) ? $"{score.Refinding:0.00}" : "")} |"
        );
    }
}
