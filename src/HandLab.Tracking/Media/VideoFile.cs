using System.Text;
using HandLab.Recordings;
using HandLab.Recordings.Images;
using HandLab.Recordings.Streams;
using OpenCvSharp;

namespace HandLab.Tracking.Media;

/// <summary>A video's frames, upright and with their own timestamps.</summary>
internal sealed class VideoFile
{
    // A damaged frame fails to read and the next one may succeed, so one failure is not yet the end.
    private const int FailedReadsAtEnd = 60;

    private readonly string _path;
    private readonly int _turnedClockwise;

    public VideoFile(string path)
    {
        _path = path;
        using var capture = Open();
        if (!ImageHeader.IsWithinLimit(capture.FrameWidth, capture.FrameHeight))
        {
            throw new BadInputException(
                $"{path}: frames of {capture.FrameWidth}×{capture.FrameHeight} are beyond the limit of {Limits.ImageSide} pixels a side. Scale the video down."
            );
        }

        using var first = new Mat();
        if (!capture.Read(first))
            throw Unreadable();

        (Width, Height, _turnedClockwise) = (
            first.Width,
            first.Height,
            ((int)capture.Get(VideoCaptureProperties.OrientationMeta) % 360 + 360) % 360
        );
        DeclaredFrameCount = capture.FrameCount is > 0 and < 10_000_000 ? capture.FrameCount : null;
        DeclaredSeconds = capture.Fps > 0 ? DeclaredFrameCount / capture.Fps : null;
    }

    public int Width { get; }
    public int Height { get; }

    /// <summary>What the container claims. Streamed files claim nothing useful.</summary>
    public int? DeclaredFrameCount { get; }

    public double? DeclaredSeconds { get; }

    /// <summary>By how the file begins; null unless it is MP4 or QuickTime, Matroska or WebM, or AVI.</summary>
    public static string? ExtensionOf(string path)
    {
        Span<byte> head = stackalloc byte[12];
        using var file = File.OpenRead(path);
        return file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) < head.Length ? null
            : head is [0x1A, 0x45, 0xDF, 0xA3, ..] ? ".mkv"
            : head.StartsWith("RIFF"u8) && head.EndsWith("AVI "u8) ? ".avi"
            : head[0] < ' ' && Encoding.ASCII.GetString(head[4..8]) is "ftyp" or "moov" or "mdat" or "wide" or "free"
                ? head.EndsWith("qt  "u8) ? ".mov"
                    : ".mp4"
            : null;
    }

    /// <summary>The caller disposes each image. The index counts frames that failed to decode too.</summary>
    public IEnumerable<(int Index, double Time, Mat Image)> Frames()
    {
        using var capture = Open();
        for (int index = 0, failures = 0; failures < FailedReadsAtEnd; index++)
        {
            var image = new Mat();
            failures = capture.Read(image) ? 0 : failures + 1;
            if (failures == 0)
                yield return (index, capture.Get(VideoCaptureProperties.PosMsec) / 1000, image);
            else
                image.Dispose();
        }
    }

    /// <summary>A phone stores its pictures as the sensor lies. A lens whose centre fits those, and not the upright ones, is turned with them.</summary>
    public Lens Upright(Lens lens)
    {
        double OffCentre(int width, int height) => double.Hypot(lens.Cx - width / 2.0, lens.Cy - height / 2.0);
        return _turnedClockwise % 180 == 0 || OffCentre(Width, Height) <= OffCentre(Height, Width) ? lens
            : _turnedClockwise == 90 ? lens with { Fx = lens.Fy, Fy = lens.Fx, Cx = Width - 1 - lens.Cy, Cy = lens.Cx }
            : lens with { Fx = lens.Fy, Fy = lens.Fx, Cx = lens.Cy, Cy = Height - 1 - lens.Cx };
    }

    /// <summary>The caller disposes it.</summary>
    public VideoCapture Open()
    {
        OpenCvRuntime.Configure();
        var capture = new VideoCapture(Path.GetFullPath(_path), VideoCaptureAPIs.FFMPEG);
        if (capture.IsOpened())
            return capture;
        capture.Dispose();
        throw Unreadable();
    }

    private BadInputException Unreadable() =>
        new(
            VideoCodec.Undecodable(_path) is { } codec
                ? $"{_path}: its codec, {codec}, cannot be decoded. Record or export it as H.264 or HEVC."
                : $"{_path}: cannot be read as a video. It may be damaged or only partly copied. Copy it again, or convert it to H.264 MP4."
        );
}
