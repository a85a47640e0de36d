using HandLab.Recordings.Streams;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.Tracking.Optics;

/// <summary>Takes a lens's distortion out of its frames, since the trackers assume a pinhole.</summary>
internal sealed class Straightener(Lens lens)
{
    private (Size Size, Vec2f[] Sources) _map;

    public void Apply(CameraFrame frame)
    {
        if (frame.Color is not { } color)
            return;
        if (_map.Size != color.Size())
        {
            _map = (
                color.Size(),
                [
                    .. from y in Enumerable.Range(0, color.Height)
                    from x in Enumerable.Range(0, color.Width)
                    let source = lens.Distort(new(x, y))
                    select new Vec2f((float)source.X, (float)source.Y),
                ]
            );
        }

        using var map = Mat.FromPixelData(color.Height, color.Width, MatType.CV_32FC2, _map.Sources);
        Remap(color, map, InterpolationFlags.Linear, BorderTypes.Replicate);

        // Depth must not be blended across an edge, nor made up beyond the border.
        if (frame.Depth is { } depth)
            Remap(depth, map, InterpolationFlags.Nearest, BorderTypes.Constant);
    }

    private static void Remap(Mat image, Mat map, InterpolationFlags interpolation, BorderTypes border)
    {
        using Mat bent = image.Clone(),
            none = new();
        Cv2.Remap(bent, image, map, none, interpolation, border);
    }
}
