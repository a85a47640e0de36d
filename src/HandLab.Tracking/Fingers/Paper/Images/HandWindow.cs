using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Fingers.Paper.Model;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Paper.Images;

/// <summary>The square around the hand in which all the matching is done. A hand fills it alike in every video, so one set of tolerances serves.</summary>
internal readonly record struct HandWindow(Crop Crop)
{
    private const double HandLengths = 1.55,
        CentreShare = 0.45;

    private Vec2 Corner => Crop.ToPicture(new Vec2(0.5, 0.5) / Silhouette.Side);
    private double Zoom => Silhouette.Side / Crop.Size;

    /// <param name="handLength">In metres.</param>
    public static HandWindow Around(OrthoPose inPicture, double handLength) =>
        new(
            new(
                inPicture.Project(Vec3.UnitX * (CentreShare * handLength)),
                HandLengths * handLength * inPicture.Scale,
                0
            )
        );

    public Vec2 FromPicture(Vec2 pixel) => (pixel - Corner) * Zoom;

    public OrthoPose FromPicture(OrthoPose pose) =>
        new(pose.Rotation, FromPicture(pose.Wrist), pose.Scale * Zoom)
        {
            InverseFocalLength = pose.InverseFocalLength / Zoom,
        };

    public OrthoPose ToPicture(OrthoPose pose) =>
        new(pose.Rotation, pose.Wrist / Zoom + Corner, pose.Scale / Zoom)
        {
            InverseFocalLength = pose.InverseFocalLength * Zoom,
        };

    /// <summary>The caller disposes it. What lies outside the picture is black.</summary>
    public Mat Cut(Mat picture) => Crop.Cut(picture, Silhouette.Side, BorderTypes.Constant);
}
