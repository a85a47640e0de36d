using HandLab.Recordings;
using HandLab.Tests.Support;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.Tests.Media;

public sealed class VideoTests : IDisposable
{
    private static readonly double[] UnevenTimes =
    [
        .. Enumerable.Range(0, 90).Select(frame => frame < 30 ? frame / 30.0 : 1 + (frame - 30) / 10.0),
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(90, 1, 0)]
    [InlineData(180, 1, 1)]
    [InlineData(270, 0, 1)]
    public void APhonesVideoIsTurnedUpright(int degrees, int right, int bottom)
    {
        foreach (var clip in new[] { "h264.mp4", "variable-hevc.mov" })
        {
            using var picture = new VideoFile(Save($"左手 {clip}", Clips.Turned(Clips.Read(clip), degrees)))
                .Frames()
                .First()
                .Image;
            Assert.Equal(degrees % 180 == 0 ? (160, 96) : (96, 160), (picture.Width, picture.Height));
            Assert.InRange(
                picture.At<Vec3b>(10 + bottom * (picture.Height - 20), 10 + right * (picture.Width - 20)).Item2,
                230,
                255
            );
        }
    }

    [Theory]
    [InlineData(90, 45, 82)]
    [InlineData(270, 50, 77)]
    public void TheSensorsLensIsTurnedWithItsPicturesAndAnUprightOneIsNot(int degrees, double cx, double cy)
    {
        Save("color.mp4", Clips.Turned(Clips.Read("h264.mp4"), degrees));
        _folder.Write("camera.json", """{ "fx": 200, "fy": 210, "cx": 82, "cy": 50 }""");
        Assert.Equal(new(210, 200, cx, cy), RecordingSource.Open(_folder.Path).Info.Lens);
        _folder.Write("camera.json", """{ "fx": 200, "fy": 210, "cx": 50, "cy": 82 }""");
        Assert.Equal(new(200, 210, 50, 82), RecordingSource.Open(_folder.Path).Info.Lens);
    }

    [Fact]
    public void EachFrameHasItsOwnTimeAndNoRoundedPeriod()
    {
        double[] Times(string clip) =>
            [.. RecordingSource.Open(Save(clip, Clips.Read(clip))).Read().Select(reading => reading.Time)];
        Assert.Equal(UnevenTimes, Times("variable-hevc.mov"), (one, other) => Math.Abs(one - other) < 1e-6);
        Assert.Equal(
            Enumerable.Range(0, 90).Select(frame => frame * 1001 / 30_000.0),
            Times("h264.mp4"),
            (one, other) => Math.Abs(one - other) < 1e-6
        );
    }

    [Fact]
    public void TheReviewFindsTheFrameOfAnyMomentInAnyOrder()
    {
        var video = new VideoFile(Save("uneven.mov", Clips.Read("variable-hevc.mov")));
        byte[][] inOrder = [.. video.Frames().Select(frame => frame.Image.ImEncode(".jpg"))];
        using var seeker = new VideoSeeker(video);
        var frames = Enumerable.Range(0, 90).ToArray();
        new Random(1).Shuffle(frames);
        Assert.Equal(90, inOrder.DistinctBy(Convert.ToHexString).Count());
        Assert.All(frames.Concat(frames.Order()), frame =>
            Assert.Equal(
                frame,
                Array.FindIndex(inOrder, seeker.At(UnevenTimes[frame] + frame % 2 * 0.02)!.SequenceEqual)
            )
        );
        Assert.Equal(inOrder[^1], seeker.At(1000));
    }

    [Theory]
    [InlineData("av1.mp4", null, "its codec, AV1, cannot")]
    [InlineData("av1.webm", null, "its codec, AV1, cannot")]
    [InlineData("av1.mp4", "xyz1", "its codec, xyz1, cannot")]
    public void ACodecThatCannotBeDecodedIsNamed(string clip, string? tag, string expected)
    {
        var file = Clips.Read(clip);
        if (tag is not null)
            System.Text.Encoding.ASCII.GetBytes(tag).CopyTo(file, file.AsSpan().LastIndexOf("av01"u8));
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => new VideoFile(Save(clip, file))).Message);
    }

    [Fact]
    public void AVideoThatWasCutOffIsNotBlamedOnItsCodec() =>
        Assert.Contains(
            "only partly copied",
            Assert
                .Throws<BadInputException>(() => new VideoFile(Save("cut.mp4", Clips.Read("h264.mp4")[..2000])))
                .Message
        );

    private string Save(string name, byte[] file)
    {
        File.WriteAllBytes(_folder[name], file);
        return _folder[name];
    }
}
