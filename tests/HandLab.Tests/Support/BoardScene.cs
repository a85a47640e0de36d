using HandLab.Benchmarks;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using OpenCvSharp;

namespace HandLab.Tests.Support;

/// <summary>Renders a checkerboard of 10 by 7 squares. OpenCV's own inverse of the distortion is the oracle for ours.</summary>
internal static class BoardScene
{
    public static readonly Lens Lens = new(520, 522, 324, 236) { K1 = -0.22, K2 = 0.06 };

    private static readonly Lazy<Point2f[]> Rays = new(() =>
    {
        using var pixels = Mat.FromArray([
            .. from y in Enumerable.Range(0, 480) from x in Enumerable.Range(0, 640) select new Point2f(x, y),
        ]);
        using Mat rays = new(),
            matrix = Mat.FromArray(
                new[,]
                {
                    { Lens.Fx, 0, Lens.Cx },
                    { 0, Lens.Fy, Lens.Cy },
                    { 0, 0, 1 },
                }
            ),
            distortion = Mat.FromArray(Lens.K1, Lens.K2, 0, 0);
        Cv2.UndistortPointsIter(pixels, rays, matrix, distortion, termCriteria: TermCriteria.Both(30, 1e-9));
        return rays.AsSpan<Point2f>().ToArray();
    });

    /// <summary>Each view is held for two looks.</summary>
    /// <param name="slant">In radians.</param>
    /// <param name="spread">1 takes the board to the picture's corners.</param>
    public static ReadingList Record(int views, double slant = 0.5, double spread = 1) =>
        new(
            new(SourceKind.Device, [StreamNames.Color]) { Camera = "Test camera, 640×480" },
            [
                .. Enumerable
                    .Range(0, views)
                    .SelectMany(view =>
                    {
                        var turn =
                            Rotation.Exp(new Vec3(Math.Cos(2.4 * view), Math.Sin(2.4 * view), 0) * slant)
                            * Rotation.AboutZ(0.5 * Math.Sin(view));
                        var jpeg = Render(
                            new(
                                new Vec3(
                                    5.6 * Math.Cos(1.1 * view) * spread,
                                    3.2 * Math.Sin(1.7 * view) * spread,
                                    19 + 4 * (view % 3)
                                ),
                                turn
                            )
                        );
                        return Enumerable
                            .Range(0, 2)
                            .Select(look => Reading.At(0.25 * (2 * view + look), StreamNames.Color, jpeg));
                    }),
            ]
        );

    public static byte[] Render((Vec3 Centre, Rotation Turn) board)
    {
        var (across, down, normal) = (board.Turn * Vec3.UnitX, board.Turn * Vec3.UnitY, board.Turn * Vec3.UnitZ);
        var grey = Array.ConvertAll(Rays.Value, ray =>
        {
            var direction = new Vec3(ray.X, ray.Y, 1);
            var point = direction * (board.Centre.Dot(normal) / direction.Dot(normal)) - board.Centre;
            var (x, y) = (point.Dot(across) + 5, point.Dot(down) + 3.5);
            return (byte)(
                x is < 0 or > 10 || y is < 0 or > 7
                    ? 220
                    : 125 - 95 * Math.Tanh(8 * Math.Sin(Math.PI * x)) * Math.Tanh(8 * Math.Sin(Math.PI * y))
            );
        });
        using var picture = Mat.FromPixelData(480, 640, MatType.CV_8UC1, grey);
        return picture.ImEncode(".jpg");
    }
}
