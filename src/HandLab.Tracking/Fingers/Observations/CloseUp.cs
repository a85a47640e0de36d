using HandLab.Kinematics.Geometry;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>
/// The part of a frame around the hand, kept small until it is known whether a hold needs its detail.
/// </summary>
internal sealed class CloseUp
{
    public const int Side = 288;

    // Metres round the landmarks. An injured finger may stick out this far from where the network drew it.
    private const double Margin = 0.055;

    private readonly byte[] _jpeg;

    public CloseUp(CameraView view, Vec2[] pixels, double range, Mat color)
    {
        var crop = PatchGrid.CropAround(view, pixels, Margin * view.Camera.Fx / range);
        Grid = PatchGrid.Of(view, crop, Side);
        Corners = (view.FromPixel(default), view.FromPixel(new(color.Width - 1, color.Height - 1)));

        // A large picture is first averaged down, or the cut would skip pixels and keep their noise.
        var shrink = (int)(crop.Size / Side);
        using var small =
            shrink < 2 ? null : color.Resize(default, 1.0 / shrink, 1.0 / shrink, InterpolationFlags.Area);
        var half = new Vec2(0.5, 0.5);
        var smallCrop = crop with { Centre = (crop.Centre + half) / shrink - half, Size = crop.Size / shrink };
        using var cut = small is null ? crop.Cut(color, Side) : smallCrop.Cut(small, Side);
        _jpeg = cut.ImEncode(".jpg", new ImageEncodingParam(ImwriteFlags.JpegQuality, 95));
    }

    public PatchGrid Grid { get; }

    /// <summary>Two opposite corners of the whole frame, on the image plane.</summary>
    public (Vec2 First, Vec2 Last) Corners { get; }

    /// <summary>The caller disposes it.</summary>
    public Mat Decode() => Cv2.ImDecode(_jpeg, ImreadModes.Color);
}
