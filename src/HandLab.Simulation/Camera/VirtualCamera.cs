using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Images;
using HandLab.Recordings.Streams;
using HandLab.Simulation.Body;
using SkiaSharp;

namespace HandLab.Simulation.Camera;

/// <summary>Renders a scene as a colour and depth camera would see it, by casting a ray through each pixel.</summary>
internal sealed class VirtualCamera
{
    private const int Width = Scene.Width,
        Height = Scene.Height;
    private const double StickerRadius = 0.006,
        TableBelowHand = 0.2,
        CoverAboveHand = 0.15;

    // Shading blends capsules that lie this close, so that they look like one skin.
    private const double BlendMetres = 0.006;

    private static readonly Vec3 TowardsLight = new Vec3(-0.3, -0.4, -1).Normalized();
    private static readonly PinholeCamera Pinhole = Scene.Lens.ToCamera();
    private static readonly Vec3[] Rays =
    [
        .. Enumerable
            .Range(0, Width * Height)
            .Select(index => Pinhole.Unproject(new(index % Width, index / Width), 1).Normalized()),
    ];

    private readonly Scene _scene;
    private readonly VirtualArm _arm;
    private readonly byte[] _backdrop = new byte[4 * Width * Height],
        _rgba = new byte[4 * Width * Height];
    private readonly double[] _range = new double[Width * Height];
    private readonly int[] _nearbyCapsules = new int[Width * Height];
    private readonly ushort[] _depth = new ushort[Width * Height];

    public VirtualCamera(Scene scene, VirtualArm arm)
    {
        (_scene, _arm) = (scene, arm);
        foreach (var (index, color) in Backdrop.Paint(scene).Index())
            Put(_backdrop, index, color);
    }

    /// <summary>The depth frame, if the scene has depth, and then the colour frame.</summary>
    public IEnumerable<Reading> Capture(double time)
    {
        var posture = _scene.Movement.At(time);
        var cameraFromHand = _scene.CameraFromStart * _arm.StartFromHand(posture);
        Capsule[] capsules = [.. _arm.Capsules(posture).Select(capsule => _scene.CameraFromStart * capsule)];
        _backdrop.CopyTo(_rgba, 0);
        Array.Fill(_depth, (ushort)(1000 * (_scene.Distance + TableBelowHand)));
        Cast(capsules);
        Shade(
            capsules,
            _scene.StickerColor is null ? [] : [.. SlidStickers(posture).Select(point => cameraFromHand * point)],
            new Random(_scene.Seed + (int)(time * 1000))
        );
        foreach (var cover in _scene.Covers.Where(cover => time >= cover.From && time < cover.Until))
            Hide(cameraFromHand * cover.Centre, cover.Radius);

        if (_scene.HasDepth)
            yield return Reading.At(time, StreamNames.Depth, DepthPng.Encode(_depth, Width, Height));
        using var image = SKImage.FromPixelCopy(
            new SKImageInfo(Width, Height, SKColorType.Rgba8888, SKAlphaType.Opaque),
            _rgba
        );
        using var jpeg = image.Encode(SKEncodedImageFormat.Jpeg, 85);
        yield return Reading.At(time, StreamNames.Color, jpeg.ToArray());
    }

    /// <summary>Bending stretches the skin, which drags each sticker along the hand by a different amount.</summary>
    private IEnumerable<Vec3> SlidStickers(Posture posture) =>
        _arm.Stickers.Select(
            (point, index) =>
                point
                + Vec3.UnitX
                    * (
                        _scene.SkinSlide
                        * (posture.Angles.Flexion * Math.Cos(2 * index) + posture.Angles.Ulnar * Math.Sin(2 * index))
                    )
        );

    private void Cast(Capsule[] capsules)
    {
        Array.Fill(_range, double.PositiveInfinity);
        Array.Clear(_nearbyCapsules);
        foreach (var (number, capsule) in capsules.Index())
        {
            var (from, to) = (Pinhole.Project(capsule.From), Pinhole.Project(capsule.To));
            var margin = 1.2 * (capsule.Radius + BlendMetres) * Pinhole.Fx / Math.Min(capsule.From.Z, capsule.To.Z);
            var (left, right) = (
                (int)Math.Max(0, Math.Min(from.X, to.X) - margin),
                (int)Math.Min(Width - 1, Math.Max(from.X, to.X) + margin)
            );
            for (
                var y = (int)Math.Max(0, Math.Min(from.Y, to.Y) - margin);
                y <= Math.Min(Height - 1, Math.Max(from.Y, to.Y) + margin);
                y++
            )
            {
                for (var index = y * Width + left; index <= y * Width + right; index++)
                {
                    _range[index] = Math.Min(_range[index], capsule.Hit(Rays[index]));
                    _nearbyCapsules[index] |= 1 << number;
                }
            }
        }
    }

    private void Shade(Capsule[] capsules, Vec3[] stickers, Random random)
    {
        var depthNoise = new SmoothNoise(random, cellPixels: 10);
        for (var index = 0; index < _range.Length; index++)
        {
            if (!double.IsFinite(_range[index]))
                continue;
            var point = Rays[index] * _range[index];
            var normal = BlendedNormal(capsules, _nearbyCapsules[index], point);
            var color = _scene.Skin;
            foreach (var sticker in stickers)
            {
                if ((point - sticker).LengthSquared < 4 * StickerRadius * StickerRadius)
                {
                    color +=
                        (_scene.StickerColor!.Value - color)
                        * Math.Clamp(0.5 + (StickerRadius - (point - sticker).Length) * Pinhole.Fx / point.Z, 0, 1);
                }
            }

            var grain = 4 * (random.NextDouble() - 0.5);
            Put(
                _rgba,
                index,
                color * (0.5 + 0.52 * Math.Max(0, normal.Dot(TowardsLight))) + new Vec3(grain, grain, grain)
            );

            // Structured light: noise grows with the square of distance, and a grazing surface returns nothing.
            var measured = point.Z + 0.0025 * point.Z * point.Z * depthNoise.At(index % Width, index / Width);
            _depth[index] = normal.Dot(Rays[index]) > -0.2 ? (ushort)0 : (ushort)Math.Round(1000 * measured);
        }
    }

    private static Vec3 BlendedNormal(Capsule[] capsules, int nearby, Vec3 point)
    {
        var sum = Vec3.Zero;
        for (; nearby != 0; nearby &= nearby - 1)
        {
            var capsule = capsules[int.TrailingZeroCount(nearby)];
            var outward = capsule.Outward(point);
            var closeness = Math.Max(0, 1 - (outward.Length - capsule.Radius) / BlendMetres);
            sum += outward * (closeness * closeness / capsule.Radius);
        }

        return sum.Normalized();
    }

    private void Hide(Vec3 centre, double radius)
    {
        var (pixel, reach) = (Pinhole.Project(centre), radius * Pinhole.Fx / centre.Z);
        for (var index = 0; index < _depth.Length; index++)
        {
            if ((new Vec2(index % Width, index / Width) - pixel).LengthSquared >= reach * reach)
                continue;
            Put(_rgba, index, new(70, 74, 76));
            _depth[index] = (ushort)(1000 * (centre.Z - CoverAboveHand));
        }
    }

    private static void Put(byte[] rgba, int index, Vec3 color) =>
        (rgba[4 * index], rgba[4 * index + 1], rgba[4 * index + 2], rgba[4 * index + 3]) = (
            byte.CreateSaturating(color.X),
            byte.CreateSaturating(color.Y),
            byte.CreateSaturating(color.Z),
            byte.MaxValue
        );
}
