using HandLab.Kinematics;
using HandLab.Simulation;
using HandLab.Simulation.Body;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>Simulated scenes that vary what the phantom scenes do not: side, skin, colour, size, view and sliding skin.</summary>
internal static class StickerScenes
{
    private static readonly Scene Plain = new(Movement.RangeOfMotion());

    private static readonly Movement Brisk = Movement
        .StillFor(1)
        .Then(new(Flexion: 45, Ulnar: 10), 0.25)
        .Then(new(Flexion: -45, Ulnar: -10), 0.3)
        .Then(new(Pronation: 40) { Shift = new(0.1, 0.1, 0.05) }, 0.35)
        .Then(new(Ulnar: 25, Pronation: -40) { Shift = new(0, -0.1, 0) }, 0.45)
        .Then(default, 0.3, hold: 0.3);

    public static IReadOnlyDictionary<string, Scene> All { get; } =
        new Dictionary<string, Scene>
        {
            ["right hand"] = Plain,
            ["left hand, darkest skin"] = Plain with { Side = Side.Left, Skin = Scene.SkinTones[^1], Seed = 2 },
            ["lightest skin, green stickers, sideways"] = Plain with
            {
                Skin = Scene.SkinTones[0],
                StickerColor = new(35, 165, 80),
                View = new(0, 0, 100),
                Seed = 3,
            },
            ["small hand, yellow stickers, oblique view"] = Plain with
            {
                HandSize = 0.8,
                Skin = Scene.SkinTones[3],
                StickerColor = new(235, 220, 40),
                View = new(-12, 14, -30),
                Seed = 4,
            },
            ["camera 30° to the side"] = Plain with { View = new(-22, -20, 10), Seed = 9 },
            ["90 cm away"] = Plain with { Distance = 0.9, Skin = Scene.SkinTones[2], Seed = 5 },
            ["clutter, covered in part and whole"] = Plain with
            {
                Side = Side.Left,
                Clutter = 12,
                Covers =
                [
                    new(2.2, 3, new(0.075, 0.03, 0), 0.022),
                    new(5, 6.3, new(0.05, 0, 0), 0.12),
                    new(8.3, 8.4, new(0.05, 0, 0), 0.12),
                ],
                Seed = 6,
            },
            ["brisk movement"] = new(Brisk) { Seed = 7 },
            ["skin slides 3 mm"] = Plain with { SkinSlide = 0.0035, Seed = 8 },
        };
}
