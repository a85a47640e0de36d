using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Networks;

/// <summary>A turned square of a picture, in pixels.</summary>
/// <param name="Angle">Of the square's x axis, from the picture's x towards its y.</param>
/// <param name="IsFlipped">The square's x axis runs the other way, so that it shows a mirror image.</param>
internal readonly record struct Crop(Vec2 Centre, double Size, double Angle, bool IsFlipped = false)
{
    // The joints that stay put when the fingers move, from which the landmark network expects its crop to be made.
    private static readonly int[] Steady = [0, 1, 2, 3, 5, 6, 9, 10, 13, 14, 17, 18];

    public Vec2 Right => new Vec2(Math.Cos(Angle), Math.Sin(Angle)) * (IsFlipped ? -1 : 1);

    public Vec2 Down => new(-Math.Sin(Angle), Math.Cos(Angle));

    /// <summary>The angle at which a direction in the picture points up in the crop.</summary>
    public static double Upright(Vec2 direction) => Math.Atan2(direction.X, -direction.Y);

    /// <summary>Where to look for a hand that was last seen at these 21 joints.</summary>
    public static Crop Around(ReadOnlySpan<Vec2> joints)
    {
        var knuckles =
            (joints[Digit.Index.Joint(0)] + joints[Digit.Ring.Joint(0)]) / 4 + joints[Digit.Middle.Joint(0)] / 2;
        var crop = new Crop(default, 0, Upright(knuckles - joints[Digits.Wrist]));
        var (left, right, top, bottom) = (double.MaxValue, double.MinValue, double.MaxValue, double.MinValue);
        foreach (var joint in Steady)
        {
            var (x, y) = (joints[joint].Dot(crop.Right), joints[joint].Dot(crop.Down));
            (left, right, top, bottom) = (Math.Min(left, x), Math.Max(right, x), Math.Min(top, y), Math.Max(bottom, y));
        }

        return crop with
        {
            Centre = crop.Right * ((left + right) / 2) + crop.Down * ((top + bottom) / 2 - 0.1 * (bottom - top)),
            Size = 2 * Math.Max(right - left, bottom - top),
        };
    }

    /// <param name="share">From 0 to 1 across and down the square.</param>
    public Vec2 ToPicture(Vec2 share) => Centre + (Right * (share.X - 0.5) + Down * (share.Y - 0.5)) * Size;

    /// <summary>The square as a picture of its own. The caller disposes it.</summary>
    public Mat Cut(
        Mat picture,
        int side,
        BorderTypes border = BorderTypes.Replicate,
        InterpolationFlags interpolation = InterpolationFlags.Linear
    )
    {
        var (across, down, corner) = (
            Right * (Size / side),
            Down * (Size / side),
            ToPicture(new Vec2(0.5, 0.5) / side)
        );
        using var pictureFromCrop = Mat.FromArray(
            new[,]
            {
                { across.X, down.X, corner.X },
                { across.Y, down.Y, corner.Y },
            }
        );
        var cut = new Mat();
        Cv2.WarpAffine(
            picture,
            cut,
            pictureFromCrop,
            new(side, side),
            interpolation | InterpolationFlags.WarpInverseMap,
            border
        );
        return cut;
    }
}
