using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Tracking.Stickers.Fitting;

/// <summary>One measured number less its prediction, with the prediction's gradients.</summary>
/// <param name="ByPoint">With respect to the sticker's place in the hand's frame.</param>
internal readonly record struct Residual(Sticker Sticker, double Error, double Variance, Twist ByPose, Vec3 ByPoint)
{
    public double Misfit => Error * Error / Variance;
}

/// <summary>A blob that is taken to be a particular sticker.</summary>
internal readonly record struct Sighting(Sticker Sticker, Vec2 Pixel, double PixelSd, double Depth, double DepthSd)
{
    public const int MostResiduals = 3;

    public Sighting(Sticker sticker, Blob blob)
        : this(sticker, blob.Centre, blob.PixelSd, blob.Depth, blob.DepthSd) { }

    public bool HasDepth => !double.IsNaN(Depth);

    public static Sighting[] Of(Blob[] named) => [.. named.Select((blob, index) => new Sighting((Sticker)index, blob))];

    /// <summary>Writes the residuals of x, y and any depth (eq. 13), and returns how many.</summary>
    /// <param name="slack">How far the sticker may be from its modelled place, along each of the hand's axes.</param>
    public int Linearize(PinholeCamera camera, Pose cameraFromHand, Vec3 point, Vec3 slack, Span<Residual> residuals)
    {
        var seen = cameraFromHand * point;

        // A wild step may put the hand behind the camera; the clamp keeps the numbers finite until it is rejected.
        seen = seen with { Z = Math.Max(seen.Z, 0.01) };
        var (error, handFromCamera, sticker) = (Pixel - camera.Project(seen), cameraFromHand.Rotation.Inverse, Sticker);
        Residual Row(double value, double sd, Vec3 gradient)
        {
            var byPoint = handFromCamera * gradient;
            var looseness = new Vec3(byPoint.X * slack.X, byPoint.Y * slack.Y, byPoint.Z * slack.Z);
            return new(sticker, value, sd * sd + looseness.LengthSquared, new(point.Cross(byPoint), gradient), byPoint);
        }

        residuals[0] = Row(error.X, PixelSd, new Vec3(1, 0, -seen.X / seen.Z) * (camera.Fx / seen.Z));
        residuals[1] = Row(error.Y, PixelSd, new Vec3(0, 1, -seen.Y / seen.Z) * (camera.Fy / seen.Z));
        if (!HasDepth)
            return 2;
        residuals[2] = Row(Depth - seen.Z, DepthSd, Vec3.UnitZ);
        return 3;
    }
}
