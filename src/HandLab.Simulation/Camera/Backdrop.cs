using HandLab.Kinematics.Geometry;

namespace HandLab.Simulation.Camera;

/// <summary>The table under the hand, with any spare stickers on it.</summary>
internal static class Backdrop
{
    public static Vec3[] Paint(Scene scene)
    {
        var random = new Random(scene.Seed);
        var (broad, fine) = (new SmoothNoise(random, cellPixels: 120), new SmoothNoise(random, cellPixels: 9));
        var spares = Enumerable
            .Range(0, scene.Clutter)
            .Select(_ => new Vec2(
                Scene.Width * (0.2 + 0.6 * random.NextDouble()),
                Scene.Height * (0.1 + 0.8 * random.NextDouble())
            ))
            .ToArray();
        var pixels = new Vec3[Scene.Width * Scene.Height];
        for (var index = 0; index < pixels.Length; index++)
        {
            var (y, x) = Math.DivRem(index, Scene.Width);
            var vignette = new Vec2(x - Scene.Width / 2, y - Scene.Height / 2).LengthSquared / 1e6;
            var color = new Vec3(196, 202, 204) * (1 + 0.015 * broad.At(x, y) + 0.004 * fine.At(x, y) - vignette);
            foreach (var spare in spares)
            {
                color +=
                    ((scene.StickerColor ?? color) - color) * Math.Clamp(4.5 - (spare - new Vec2(x, y)).Length, 0, 1);
            }

            pixels[index] = color;
        }

        return pixels;
    }
}
