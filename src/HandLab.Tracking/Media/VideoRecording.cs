using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;
using OpenCvSharp;

namespace HandLab.Tracking.Media;

/// <summary>A video file, or a folder with any of a video, depth frames, a camera's description and IMU tables.</summary>
internal sealed class VideoRecording : IReadingSource
{
    private static readonly string[] VideoNames = ["color.mp4", "color.mov", "color.mkv", "color.webm", "color.avi"];
    private static readonly ImageEncodingParam[] JpegQuality = [new(ImwriteFlags.JpegQuality, 92)];

    private readonly string? _depthFolder;
    private readonly IReadingSource? _imus;

    private VideoRecording(VideoFile? video, string? depthFolder, IReadingSource? imus, Lens? lens, double depthUnit)
    {
        (Video, _depthFolder, _imus) = (video, depthFolder, imus);
        string[] camera =
            video is null ? []
            : depthFolder is null ? [StreamNames.Color]
            : [StreamNames.Color, StreamNames.Depth];
        Info = new(SourceKind.Replay, [.. camera, .. imus?.Info.Streams ?? []], lens, depthUnit)
        {
            Notes = imus?.Info.Notes,
            NoteCodes = imus?.Info.NoteCodes,
        };
    }

    public VideoFile? Video { get; }
    public SourceInfo Info { get; }

    public static VideoRecording FromVideo(string path, IReadingSource? imus = null) =>
        new(new VideoFile(path), null, imus, null, SourceInfo.Millimetre);

    /// <summary>Null for a folder that is not laid out as a recording.</summary>
    public static VideoRecording? FromFolder(string folder, ImuHints hints)
    {
        var entries = Directory.GetFileSystemEntries(folder);
        string? Find(string name) =>
            entries
                .Order()
                .FirstOrDefault(entry => Path.GetFileName(entry).Equals(name, StringComparison.OrdinalIgnoreCase));

        var video = VideoNames.Select(Find).OfType<string>().Select(path => new VideoFile(path)).FirstOrDefault();
        var worn = (
            from place in Enum.GetValues<ImuPlace>()
            let name = StreamNames.Imu(place)
            let path = Find(name + ".csv") ?? Find(name + ".tsv") ?? Find(name + ".txt") ?? Find(name)
            where path is not null
            select (
                Place: place,
                Sensor: ImuExport.Read(ImuExport.FilesOf([path]), hints) is [var one]
                    ? one
                    : throw new BadInputException($"{path}: must hold one sensor.")
            )
        ).ToArray();
        if (video is null && worn.Length == 0)
            return null;
        var imus =
            worn.Length == 0
                ? null
                : new ImuTable(
                    SensorClocks.Tie([.. worn.Select(entry => entry.Sensor)]),
                    [.. worn.Select(entry => entry.Place)]
                );

        var depth =
            Find("depth") is { } candidate && Directory.Exists(candidate) && Directory.EnumerateFiles(candidate).Any()
                ? candidate
                : null;
        if (depth is not null && !File.Exists(DepthPath(depth, 0)))
        {
            throw new BadInputException(
                $"{depth}: has no 000000.png. Depth frames are numbered from there, one for each colour frame. Rename them, or remove the folder."
            );
        }

        var (lens, depthUnit) = Find("camera.json") is { } cameraFile
            ? ReadCamera(cameraFile, video)
            : (null, SourceInfo.Millimetre);
        return new(video, depth, imus, lens, depthUnit);
    }

    /// <summary>Null without depth.</summary>
    public int? DepthFrameCount =>
        _depthFolder is null ? null : Directory.EnumerateFiles(_depthFolder, "*.png").Count();

    public IEnumerable<Reading> Read() => Timeline.Merge([EncodedFrames(), ImuReadings()]);

    public IEnumerable<Reading> ImuReadings() => _imus?.Read() ?? [];

    /// <summary>The frames without the round trip through JPEG that <see cref="Read"/> needs. The caller disposes each.</summary>
    public IEnumerable<CameraFrame> Frames(bool withDepth) =>
        Video
            ?.Frames()
            .Select(frame => new CameraFrame(frame.Time, frame.Image, withDepth ? ReadDepth(frame.Index) : null))
        ?? [];

    private IEnumerable<Reading> EncodedFrames()
    {
        foreach (var (index, time, image) in Video?.Frames() ?? [])
        {
            byte[] jpeg;
            using (image)
                jpeg = image.ImEncode(".jpg", JpegQuality);
            if (ReadDepth(index) is { } depth)
                yield return Reading.At(time, StreamNames.Depth, depth);
            yield return Reading.At(time, StreamNames.Color, jpeg);
        }
    }

    /// <summary>A missing or oversized frame is given as empty, and so is counted as corrupt.</summary>
    private byte[]? ReadDepth(int index) =>
        _depthFolder is null ? null
        : new FileInfo(DepthPath(_depthFolder, index)) is { Exists: true, Length: <= Limits.PayloadBytes } file
            ? File.ReadAllBytes(file.FullName)
        : [];

    private static string DepthPath(string folder, int index) => Path.Combine(folder, $"{index:000000}.png");

    private static (Lens?, double DepthUnit) ReadCamera(string path, VideoFile? video)
    {
        var json = new JsonFile(path);
        var depthUnit = json.Has("depth_unit_m") ? json.Number("depth_unit_m") : SourceInfo.Millimetre;
        if (!SourceInfo.IsValidDepthUnit(depthUnit))
        {
            throw new BadInputException(
                $"{path}: \"depth_unit_m\" is {depthUnit}. Give it in metres: 0.001 for depth in millimetres."
            );
        }

        if (json.Has("depth_unit_m") && !json.Has("fx") && !json.Has("fy"))
            return (null, depthUnit);
        var lens = new Lens(json.Number("fx"), json.Number("fy"), json.Number("cx"), json.Number("cy"))
        {
            K1 = json.Has("k1") ? json.Number("k1") : 0,
            K2 = json.Has("k2") ? json.Number("k2") : 0,
        };
        lens = video?.Upright(lens) ?? lens;
        if (
            !lens.IsValid
            || (
                video is not null
                && (Math.Abs(lens.Cx / video.Width - 0.5) > 0.35 || Math.Abs(lens.Cy / video.Height - 0.5) > 0.35)
            )
        )
        {
            throw new BadInputException(
                $"{path}: fx, fy, cx and cy do not describe this video's camera. Give them in pixels, for the video's own size."
            );
        }

        return (lens, depthUnit);
    }
}
