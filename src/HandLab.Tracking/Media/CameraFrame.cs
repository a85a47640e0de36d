using HandLab.Recordings.Images;
using OpenCvSharp;

namespace HandLab.Tracking.Media;

/// <summary>A decoded frame: BGR colour, and 16-bit depth of the same size. An image that could not be used is null.</summary>
internal sealed class CameraFrame : IDisposable
{
    public CameraFrame(double time, Mat? color, byte[]? depthPng)
    {
        (Time, Color) = (time, color);
        if (color is null || depthPng is null)
            return;
        var depth = ImageHeader.IsSoundDepthPng(depthPng) ? Decode(depthPng, ImreadModes.Unchanged) : null;
        DepthIsCorrupt = depth is null || depth.Size() != color.Size() || depth.Type() != MatType.CV_16UC1;
        if (DepthIsCorrupt)
            depth?.Dispose();
        else
            Depth = depth;
    }

    public double Time { get; }
    public Mat? Color { get; }
    public Mat? Depth { get; }
    public bool DepthIsCorrupt { get; }

    public static CameraFrame FromJpeg(double time, byte[] jpeg, byte[]? depthPng) =>
        new(time, ImageHeader.IsSoundJpeg(jpeg) ? Decode(jpeg, ImreadModes.Color) : null, depthPng);

    /// <summary>Upright, by its own orientation tag. Null for anything but a whole JPEG or PNG within the size limit.</summary>
    public static Mat? DecodePhotograph(byte[] file) =>
        ImageHeader.IsSoundJpeg(file) || ImageHeader.IsSoundPng(file) ? Decode(file, ImreadModes.Color) : null;

    public void Dispose()
    {
        Color?.Dispose();
        Depth?.Dispose();
    }

    private static Mat? Decode(byte[] bytes, ImreadModes mode)
    {
        OpenCvRuntime.Configure();
        var image = Cv2.ImDecode(bytes, mode);
        if (!image.Empty())
            return image;
        image.Dispose();
        return null;
    }
}
