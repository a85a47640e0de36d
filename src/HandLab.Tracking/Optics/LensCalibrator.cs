using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using OpenCvSharp;

namespace HandLab.Tracking.Optics;

/// <summary>The outcome of a lens calibration.</summary>
/// <param name="Lens">Null if it failed a check.</param>
/// <param name="Camera">The <see cref="SourceInfo.Camera"/> that it holds for.</param>
/// <param name="Problem">Why it failed, and what to do.</param>
public sealed record LensFit(Lens? Lens, string? Camera, int Views, double? ResidualPixels, string? Problem);

/// <summary>Zhang's calibration, by OpenCV, with checks that the views really pin the lens down.</summary>
internal static class LensCalibrator
{
    private const int FewestViews = 10,
        FewestSlanted = 4;
    private const double LeastSlantDegrees = 15,
        LargestResidualShare = 0.0012,
        LargestDisagreement = 0.03,
        LeastReach = 0.6;

    public static LensFit Of(IReadingSource? source, CancellationToken cancellation)
    {
        var board = new BoardViews();
        foreach (var reading in source?.Read() ?? [])
        {
            cancellation.ThrowIfCancellationRequested();
            board.Add(reading);
        }

        var (views, size) = (board.Views.ToArray(), board.Size);
        if (views.Length < FewestViews)
        {
            return new(
                null,
                source?.Info.Camera,
                views.Length,
                null,
                $"The board was held still in {views.Length} different views, and {FewestViews} are needed. Keep all of it in the picture, and pause at each."
            );
        }

        var (lens, residual, slants) = Fit(views, size, CalibrationFlags.None);
        if (!Unfolds(lens, size))
            (lens, residual, slants) = Fit(views, size, CalibrationFlags.FixK2);
        double FocalOfHalf(int half) =>
            Fit([.. views.Where((_, index) => index % 2 == half)], size, CalibrationFlags.FixK2).Lens.Fx;
        var reach =
            views
                .SelectMany(view => view)
                .Max(corner => double.Hypot(corner.X - size.Width / 2.0, corner.Y - size.Height / 2.0))
            / double.Hypot(size.Width / 2.0, size.Height / 2.0);
        var problem =
            residual > LargestResidualShare * Math.Max(size.Width, size.Height)
                ? $"The corners fit only to {residual:0.0} pixels. Fix the board to something flat, and turn the camera's autofocus off."
            : slants.Count(slant => slant > LeastSlantDegrees) < FewestSlanted
            || !(Math.Abs(FocalOfHalf(0) / FocalOfHalf(1) - 1) < LargestDisagreement)
                ? "The views do not pin the lens down. Slant the board further, by about 30°, and in every direction."
            : reach < LeastReach ? "The board stayed near the middle. Take it into the picture's corners too."
            : !lens.IsValid || !Unfolds(lens, size) || Math.Abs(lens.Fx / lens.Fy - 1) > LargestDisagreement
                ? "The result is not that of an ordinary lens. Check that the printed squares are square; a fisheye cannot be used."
            : null;
        return new(
            problem is null ? lens : null,
            source?.Info.Camera,
            views.Length,
            double.IsFinite(residual) ? Math.Round(residual, 3) : null,
            problem
        );
    }

    private static (Lens Lens, double Residual, double[] Slants) Fit(
        Point2f[][] views,
        Size size,
        CalibrationFlags more
    )
    {
        var (matrix, distortion) = (new double[3, 3], new double[5]);
        var residual = Cv2.CalibrateCamera(
            views.Select(_ => Checkerboard.Corners),
            views,
            size,
            matrix,
            distortion,
            out var turns,
            out _,
            CalibrationFlags.ZeroTangentDist | CalibrationFlags.FixK3 | more
        );
        static double Slant(Vec3d turn) =>
            double.RadiansToDegrees(
                Math.Acos(Math.Min(1, Math.Abs((Rotation.Exp(new(turn.Item0, turn.Item1, turn.Item2)) * Vec3.UnitZ).Z)))
            );
        return (
            new(
                Math.Round(matrix[0, 0], 2),
                Math.Round(matrix[1, 1], 2),
                Math.Round(matrix[0, 2], 2),
                Math.Round(matrix[1, 2], 2)
            )
            {
                K1 = Math.Round(distortion[0], 5),
                K2 = Math.Round(distortion[1], 5),
            },
            residual,
            [.. turns.Select(Slant)]
        );
    }

    /// <summary>Beyond the corners that were seen, a polynomial may fold back or run away.</summary>
    private static bool Unfolds(Lens lens, Size size)
    {
        var corner = Math.Pow(double.Hypot(size.Width / 2.0, size.Height / 2.0) / lens.Fx, 2);
        return Enumerable
            .Range(1, 10)
            .Select(step => corner * step / 10)
            .All(squared => 1 + 3 * lens.K1 * squared + 5 * lens.K2 * squared * squared is > 0.2 and < 1.8);
    }
}
