using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Benchmarks.Rendering;

/// <summary>A depth-buffered picture of lit surfaces in front of a wall.</summary>
internal sealed class Canvas(PinholeCamera camera, Mat wall, double wallDepth) : IDisposable
{
    private readonly double[] _depths = [.. Enumerable.Repeat(wallDepth, wall.Width * wall.Height)];
    private readonly Mat _color = wall.Clone();

    /// <param name="skin">Red, green and blue.</param>
    /// <param name="toLight">A unit vector.</param>
    public void Draw(Surface surface, Func<Vec3, Vec3> toCamera, Vec3 skin, Vec3 toLight)
    {
        var (points, width, height) = (
            Array.ConvertAll(surface.Points, point => toCamera(point)),
            _color.Width,
            _color.Height
        );
        var (pixels, origin) = (Array.ConvertAll(points, camera.Project), toCamera(Vec3.Zero));
        var normals = Array.ConvertAll(surface.Normals, normal => toCamera(normal) - origin);
        var colors = _color.AsSpan<Vec3b>();
        foreach (
            var (a, b, c) in surface.Triangles.Where(corner =>
                Math.Min(points[corner.A].Z, Math.Min(points[corner.B].Z, points[corner.C].Z)) > 0.05
            )
        )
        {
            var (p, q, r) = (pixels[a], pixels[b], pixels[c]);
            var area = (q - p).Cross(r - p);
            for (
                var y = Math.Max(0, (int)Math.Min(p.Y, Math.Min(q.Y, r.Y)));
                y <= Math.Min(height - 1, Math.Max(p.Y, Math.Max(q.Y, r.Y)));
                y++
            )
            {
                for (
                    var x = Math.Max(0, (int)Math.Min(p.X, Math.Min(q.X, r.X)));
                    x <= Math.Min(width - 1, Math.Max(p.X, Math.Max(q.X, r.X)));
                    x++
                )
                {
                    var at = new Vec2(x, y);
                    var (u, v) = ((q - at).Cross(r - at) / area, (r - at).Cross(p - at) / area);
                    var depth = 1 / (u / points[a].Z + v / points[b].Z + (1 - u - v) / points[c].Z);
                    if (!(u >= 0 && v >= 0 && u + v <= 1 && depth < _depths[y * width + x]))
                        continue;
                    var normal = (normals[a] * u + normals[b] * v + normals[c] * (1 - u - v)).Normalized();
                    var lit = skin * (0.33 + 0.5 * Math.Max(0, normal.Dot(toLight)) + 0.2 * Math.Abs(normal.Z));
                    (_depths[y * width + x], colors[y * width + x]) = (
                        depth,
                        new((byte)Math.Min(255, lit.Z), (byte)Math.Min(255, lit.Y), (byte)Math.Min(255, lit.X))
                    );
                }
            }
        }
    }

    public byte[] Jpeg()
    {
        using var soft = _color.GaussianBlur(new(3, 3), 0.7);
        return soft.ImEncode(".jpg", new ImageEncodingParam(ImwriteFlags.JpegQuality, 85));
    }

    /// <summary>Millimetres, with a structured-light camera's noise and its holes at the edges.</summary>
    public byte[] DepthPng(Random random)
    {
        using var image = new Mat(_color.Size(), MatType.CV_16UC1);
        var millimetres = image.AsSpan<ushort>();
        for (var index = 0; index < _depths.Length; index++)
        {
            var depth = _depths[index];
            var isHole = index > 0 && Math.Abs(depth - _depths[index - 1]) > 0.02 && random.Next(3) > 0;
            millimetres[index] = (ushort)(
                isHole
                    ? 0
                    : Math.Round(
                        1000 * depth
                            + (depth < wallDepth ? 12 * depth * depth * (random.NextDouble() - random.NextDouble()) : 0)
                    )
            );
        }

        return image.ImEncode(".png");
    }

    public void Dispose() => _color.Dispose();
}
