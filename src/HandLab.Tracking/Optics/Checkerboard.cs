using OpenCvSharp;

namespace HandLab.Tracking.Optics;

/// <summary>The printed board. Its size does not matter to a lens, only that its squares are square and it lies flat.</summary>
internal static class Checkerboard
{
    /// <summary>Inner corners. One count is odd and one even, so the board has no half turn that looks the same.</summary>
    public const int Columns = 9,
        Rows = 6;

    private const int SquareMm = 22,
        SearchWidth = 800;

    /// <summary>Fits A4 and US Letter, across.</summary>
    public static string Svg { get; } =
        $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="264mm" height="190mm" viewBox="-22 -18 264 190">
            <title>HandLab checkerboard</title>
            <rect x="-22" y="-18" width="264" height="190" fill="#fff"/>
            <path d="{string.Concat(
                Squares().Select(square =>
                    $"M{square.X * SquareMm} {square.Y * SquareMm}h{SquareMm}v{SquareMm}h-{SquareMm}z"
                )
            )}"/>
            </svg>

            """;

    /// <summary>The inner corners on the board, in squares, row by row.</summary>
    public static Point3f[] Corners { get; } =
    [.. from y in Enumerable.Range(0, Rows) from x in Enumerable.Range(0, Columns) select new Point3f(x, y, 0)];

    /// <summary>The inner corners in a picture; null unless all are seen.</summary>
    public static Point2f[]? Find(Mat color)
    {
        using var grey = color.CvtColor(ColorConversionCodes.BGR2GRAY);
        var shrink = Math.Max(1f, (float)Math.Max(grey.Width, grey.Height) / SearchWidth);
        using var small = grey.Resize(default, 1 / shrink, 1 / shrink, InterpolationFlags.Area);
        if (
            !Cv2.FindChessboardCorners(
                small,
                new(Columns, Rows),
                out var found,
                ChessboardFlags.AdaptiveThresh | ChessboardFlags.FastCheck
            )
        )
        {
            return null;
        }

        Point2f[] corners = [.. found.Select(corner => corner * shrink)];

        // The window must stay clear of the neighbouring corners.
        var reach = (int)
            Math.Clamp(Math.Min(corners[0].DistanceTo(corners[1]), corners[0].DistanceTo(corners[Columns])) / 3, 2, 15);
        return Cv2.CornerSubPix(grey, corners, new(reach, reach), new(-1, -1), TermCriteria.Both(40, 0.001));
    }

    private static IEnumerable<(int X, int Y)> Squares() =>
        from y in Enumerable.Range(0, Rows + 1)
        from x in Enumerable.Range(0, Columns + 1)
        where (x + y) % 2 == 0
        select (x, y);
}
