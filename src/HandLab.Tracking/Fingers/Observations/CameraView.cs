using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>
/// A camera that shows every hand as a right hand, by mirroring a left one. The fit works in its frame, and on its image plane
/// one metre ahead, so that neither the side nor the picture's size matters to it.
/// </summary>
/// <param name="Shown">The hand that the picture shows, which in a mirrored video is not the patient's side.</param>
internal readonly record struct CameraView(PinholeCamera Camera, Side Shown)
{
    /// <summary>The lens was measured, so a fit need not estimate it.</summary>
    public bool IsCalibrated { get; init; }

    public static Vec2 OnPlane(Vec3 point) => new(point.X / point.Z, point.Y / point.Z);

    public static Vec3 Ray(Vec2 onPlane) => new(onPlane.X, onPlane.Y, 1);

    /// <summary>From the camera's frame to this one, and back.</summary>
    public Vec3 Mirror(Vec3 point) => point with { X = point.X * Shown.RadialSign() };

    public Vec2 FromPixel(Vec2 pixel) => OnPlane(Mirror(Camera.Unproject(pixel, 1)));

    public Vec2 ToPixel(Vec3 point) => Camera.Project(Mirror(point));
}
