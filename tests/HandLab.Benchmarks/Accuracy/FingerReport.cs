using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics;
using HandLab.Simulation;
using HandLab.Tracking;
using HandLab.Tracking.Media;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>The finger tables of docs/accuracy.md.</summary>
internal static class FingerReport
{
    private static readonly TrackingOptions Camera = new(Side.Right) { UseImus = false },
        Colour = Camera with { UseDepth = false };

    /// <summary>Apart from the tapping, no parameter was chosen on these.</summary>
    private static readonly (string Name, FingerScene Scene)[] Scenes =
    [
        ("palm and thumb side, lightest skin", new(101) { Turn = 45, Skin = Scene.SkinTones[0] }),
        (
            "left hand, darkest skin",
            new(102)
            {
                Side = Side.Left,
                Turn = 40,
                Skin = Scene.SkinTones[4],
            }
        ),
        (
            "little finger's side, lying sideways",
            new(103)
            {
                Turn = -50,
                Roll = 90,
                Skin = Scene.SkinTones[2],
            }
        ),
        ("palm face-on", new(104) { Turn = 0, Skin = Scene.SkinTones[3] }),
        ("edge-on, upside down", new(105) { Turn = 85, Roll = 180 }),
        ("back of the hand", new(106) { Turn = 170, Skin = Scene.SkinTones[2] }),
        ("90 cm away, depth noise 4 mm", new(113) { Distance = 0.9 }),
        (
            "1.4 m away, 720×1280, depth noise 10 mm",
            new(107)
            {
                Distance = 1.4,
                Size = new(720, 1280),
                Shift = _ => new(0.2, 0.3, 0),
            }
        ),
        ("four postures a second", new(108) { PostureSeconds = 0.25 }),
        (
            "index tapping at 4 Hz, wall like skin",
            new(201)
            {
                PostureSeconds = 100,
                Turn = 60,
                Alter = (time, degrees) => degrees[4] = 30 - 25 * Math.Cos(Math.Tau * 4 * time),
            }
        ),
        ("middle DIP fixed at 40°", new(109) { Turn = 50, Alter = (_, degrees) => degrees[10] = 40 }),
        (
            "index PIP overstretched to −25°",
            new(112) { Turn = 60, Alter = (_, degrees) => degrees[5] = 1.2 * degrees[5] - 25 }
        ),
        (
            "every PIP 20° short of straight",
            new(110)
            {
                Turn = 45,
                Alter = (_, degrees) => Array.ForEach([5, 9, 13, 17], pip => degrees[pip] = 20 + 0.7 * degrees[pip]),
            }
        ),
    ];

    public static void PrintPhantom()
    {
        Console.WriteLine(
            "| Scene | Sensors | MCP | PIP | DIP | All | Index | Values present | 95% bound holds | Ring PIP at its straightest |\n|---|---|--:|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var name in new[] { "fingers_healthy", "fingers_impaired" })
        {
            var folder = SharedData.PathOf($"phantom/{name}");
            var (source, title) = (RecordingSource.Open(folder), $"`{name}`");
            (string Sensors, TrackingOptions Options)[] runs =
            [
                ("depth", Camera),
                ("colour", Colour),
                ("depth, IMUs", Camera with { UseImus = true }),
                ("colour, IMUs", Colour with { UseImus = true }),
            ];
            foreach (
                var (sensors, options, smooth) in runs.Where(run => !run.Options.UseImus || source.Info.ImuPlaces.Any())
                    .SelectMany(run => new[] { true, false }.Select(smooth => (run.Sensors, run.Options, smooth)))
            )
            {
                var score = new FingerScore(FingerScore.Analyze(source, options, smooth), FingerScore.TruthOf(folder));
                Console.WriteLine(
                    $"| {title} | {sensors}{(smooth ? "" : ", `--live`")} | {score.Error("mcp"):0.0}° | {score.Error("pip"):0.0}° | {score.Error("dip"):0.0}° | {score.Error():0.0}° "
                        + $"| {score.Error("index"):0.0}° | {score.Present:0%} | {score.Covered:0%} | {Math.Round(score.Straightest("ring_pip")) + 0.0:0}° |"
                );
                title = "";
            }
        }
    }

    public static void PrintRendered()
    {
        Console.WriteLine(
            "| Scene | With depth | Present | Bound holds | Colour only | Present | Bound holds |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var (name, scene) in Scenes)
        {
            var source = new ReadingList(scene);
            var scores = new[] { Camera, Colour }.Select(options => new FingerScore(
                FingerScore.Analyze(source, options with { Side = scene.Side }),
                FingerScore.TruthOf(scene)
            ));
            Console.WriteLine(
                $"| {name} {string.Concat(scores.Select(score => $"| {score.Error():0.0}° | {score.Present:0%} | {score.Covered:0%} "))}|"
            );
        }
    }

    /// <summary>The wrist scenes' hand wears stickers, which this tracker ignores.</summary>
    public static void PrintWrist()
    {
        Console.WriteLine(
            "| Scene | Sensors | Flexion | Deviation | Pronation | Frames with all three | 95% bound holds |\n|---|---|--:|--:|--:|--:|--:|"
        );
        foreach (
            var (name, options) in new[] { ("wrist_rom", Camera), ("wrist_rom", Colour), ("wrist_arm_moves", Camera) }
        )
        {
            var folder = SharedData.PathOf($"phantom/{name}");
            var score = WristScore.Of(
                FingerScore.Analyze(RecordingSource.Open(folder), options).ToTable(),
                WristTruth.Read(folder)
            );
            string Rms(int axis) => double.IsNaN(score.AngleRms[axis]) ? "empty" : $"{score.AngleRms[axis]:0.0}°";
            Console.WriteLine(
                $"| `{name}` | {(options.UseDepth ? "depth" : "colour")} | {Rms(0)} | {Rms(1)} | {Rms(2)} | {score.Present:0%} | {score.Covered:0%} |"
            );
        }
    }
}
