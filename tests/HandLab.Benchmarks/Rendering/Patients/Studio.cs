using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Benchmarks.Rendering.Patients;

/// <summary>A surface in the camera's frame, with its skin.</summary>
/// <param name="Color">Blue, green and red, wherever there is no texture.</param>
internal sealed record Prop(Surface Surface, Vec3 Color, Texture? Texture);

/// <summary>A picture of skin.</summary>
internal sealed record Texture(Size Size, Vec3b[] Pixels, Vec3 Mean)
{
    public static Texture Load(string path)
    {
        using var picture = Cv2.ImRead(path);
        var mean = picture.Mean();
        return new(picture.Size(), picture.AsSpan<Vec3b>().ToArray(), new(mean.Val0, mean.Val1, mean.Val2));
    }
}

/// <summary>
/// Photographs props before a wall, with shadows, a lens's distortion and blur, noise and compression.
/// </summary>
/// <param name="distortion">The lens's first radial coefficient.</param>
/// <param name="toLight">A unit vector.</param>
internal sealed class Studio(PinholeCamera camera, double distortion, Mat wall, Vec3 toLight, int seed)
{
    // Each pixel is drawn twice across and twice down, so that edges are smooth.
    private const int Oversampling = 2;
    private const int ShadowSide = 320;
    private const double ShadowPixelMetres = 0.0015;
    private const double ShadowBiasMetres = 0.005;
    private const int JpegQuality = 70;

    private readonly Random _noise = new(seed);
    private readonly Rotation _lightFromCamera = Rotation.Between(-toLight, Vec3.UnitZ);

    private delegate void Plot(int pixel, Vec3 barycentric);

    /// <param name="centre">The point round which shadows are cast.</param>
    public byte[] Photograph(IReadOnlyList<Prop> props, Vec3 centre)
    {
        var shadows = CastShadows(props, centre);
        using var large = wall.Resize(default, Oversampling, Oversampling, InterpolationFlags.Nearest);
        var depths = Enumerable.Repeat(float.MaxValue, large.Width * large.Height).ToArray();
        foreach (var prop in props)
            Paint(prop, large, depths, point => Lit(shadows, ToShadowMap(point, centre)));

        using var picture = large.Resize(wall.Size(), interpolation: InterpolationFlags.Area);
        Cv2.GaussianBlur(picture, picture, new(5, 5), 0.7);
        AddNoise(picture.AsSpan<Vec3b>());
        return picture.ImEncode(".jpg", new ImageEncodingParam(ImwriteFlags.JpegQuality, JpegQuality));
    }

    private static void Fill(Vec3 a, Vec3 b, Vec3 c, Size size, float[] depths, Plot? plot)
    {
        var area = (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);
        var left = (int)Math.Max(0, Math.Min(a.X, Math.Min(b.X, c.X)));
        var right = Math.Min(size.Width - 1, Math.Max(a.X, Math.Max(b.X, c.X)));
        var top = (int)Math.Max(0, Math.Min(a.Y, Math.Min(b.Y, c.Y)));
        var bottom = Math.Min(size.Height - 1, Math.Max(a.Y, Math.Max(b.Y, c.Y)));
        for (var y = top; y <= bottom; y++)
        {
            for (var x = left; x <= right; x++)
            {
                var u = ((b.X - x) * (c.Y - y) - (b.Y - y) * (c.X - x)) / area;
                var v = ((c.X - x) * (a.Y - y) - (c.Y - y) * (a.X - x)) / area;
                var depth = u * a.Z + v * b.Z + (1 - u - v) * c.Z;
                var pixel = y * size.Width + x;
                if (!(u >= 0 && v >= 0 && u + v <= 1 && depth < depths[pixel]))
                    continue;
                depths[pixel] = (float)depth;
                plot?.Invoke(pixel, new(u, v, 1 - u - v));
            }
        }
    }

    /// <summary>
    /// The share of the four nearest pixels of the shadow map at which nothing is nearer to the light.
    /// </summary>
    private static double Lit(float[] shadows, Vec3 at)
    {
        if (at is not { X: >= 0 and < ShadowSide - 1, Y: >= 0 and < ShadowSide - 1 })
            return 1;
        var pixel = (int)at.Y * ShadowSide + (int)at.X;
        double Clear(int offset) => shadows[pixel + offset] > at.Z - ShadowBiasMetres ? 1 : 0;
        var upper = double.Lerp(Clear(0), Clear(1), at.X % 1);
        var lower = double.Lerp(Clear(ShadowSide), Clear(ShadowSide + 1), at.X % 1);
        return double.Lerp(upper, lower, at.Y % 1);
    }

    private static Vec3 Sample(Texture texture, Vec2 at)
    {
        var row = Math.Clamp((int)(at.Y * texture.Size.Height), 0, texture.Size.Height - 1);
        var column = Math.Clamp((int)(at.X * texture.Size.Width), 0, texture.Size.Width - 1);
        var (blue, green, red) = texture.Pixels[row * texture.Size.Width + column];
        return new(blue, green, red);
    }

    private static byte Level(double value) => (byte)Math.Clamp(value, 0, 255);

    private void Paint(Prop prop, Mat picture, float[] depths, Func<Vec3, double> lit)
    {
        var (points, normals, triangles) = prop.Surface;
        var projected = Array.ConvertAll(points, Project);
        var size = picture.Size();
        var colors = new Vec3b[depths.Length];
        picture.AsSpan<Vec3b>().CopyTo(colors);
        foreach (var (a, b, c) in triangles.Where(corner => points[corner.A].Z > 0.05))
        {
            Fill(projected[a], projected[b], projected[c], size, depths, (pixel, share) =>
            {
                var point = points[a] * share.X + points[b] * share.Y + points[c] * share.Z;
                var normal = (normals[a] * share.X + normals[b] * share.Y + normals[c] * share.Z).Normalized();
                var albedo = prop is { Texture: { } texture, Surface.TextureCoordinates: { } places }
                    ? Sample(texture, places[a] * share.X + places[b] * share.Y + places[c] * share.Z)
                    : prop.Color;
                var direct = Math.Max(0, normal.Dot(toLight)) * lit(point);
                var color = albedo * (0.38 + 0.42 * direct + 0.15 * Math.Abs(normal.Z));
                colors[pixel] = new(Level(color.X), Level(color.Y), Level(color.Z));
            });
        }

        colors.CopyTo(picture.AsSpan<Vec3b>());
    }

    private float[] CastShadows(IReadOnlyList<Prop> props, Vec3 centre)
    {
        var depths = Enumerable.Repeat(float.MaxValue, ShadowSide * ShadowSide).ToArray();
        foreach (var surface in props.Select(prop => prop.Surface))
        {
            var mapped = Array.ConvertAll(surface.Points, point => ToShadowMap(point, centre));
            foreach (var (a, b, c) in surface.Triangles)
                Fill(mapped[a], mapped[b], mapped[c], new(ShadowSide, ShadowSide), depths, null);
        }

        return depths;
    }

    private Vec3 ToShadowMap(Vec3 point, Vec3 centre)
    {
        var (x, y, z) = _lightFromCamera * (point - centre);
        return new(x / ShadowPixelMetres + ShadowSide / 2, y / ShadowPixelMetres + ShadowSide / 2, z);
    }

    /// <summary>A pixel of the oversampled picture, with the depth.</summary>
    private Vec3 Project(Vec3 point)
    {
        var onPlane = new Vec2(point.X, point.Y) / point.Z;
        var distorted = onPlane * (1 + distortion * Math.Min(1, onPlane.LengthSquared));
        var pixel = camera.Project(new(distorted.X, distorted.Y, 1));
        return new((pixel.X + 0.5) * Oversampling - 0.5, (pixel.Y + 0.5) * Oversampling - 0.5, point.Z);
    }

    private void AddNoise(Span<Vec3b> pixels)
    {
        var grains = new byte[pixels.Length];
        _noise.NextBytes(grains);
        for (var index = 0; index < pixels.Length; index++)
        {
            var grain = grains[index] % 7 - 3;
            var (blue, green, red) = pixels[index];
            pixels[index] = new(Level(blue + grain), Level(green + grain), Level(red + grain));
        }
    }
}
