using HandLab.Benchmarks.Accuracy;
using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics;
using HandLab.Recordings;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;
using OpenCvSharp;

namespace HandLab.Tests.Fingers;

public sealed class PhotographTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EachPhotographGetsARowInNameOrderWhateverItHolds()
    {
        var scene = new FingerScene(203)
        {
            Seconds = 2,
            FrameRate = 1,
            Size = new(256, 256),
            Distance = 0.28,
            Turn = 45,
        };
        byte[][] jpegs =
        [
            .. scene.Read().Where(reading => reading.Stream == "color").Select(reading => reading.Payload),
        ];
        using var fist = Cv2.ImDecode(jpegs[1], ImreadModes.Color);
        using var blank = new Mat(256, 256, MatType.CV_8UC4, Scalar.All(128));
        File.WriteAllBytes(_folder["a 手.JPG"], jpegs[0]);
        File.WriteAllBytes(_folder["b.jpeg"], jpegs[0][..900]);
        File.WriteAllBytes(_folder["c.png"], fist.ImEncode());
        File.WriteAllBytes(_folder["d.png"], blank.ImEncode());
        _folder.Write("notes.txt", "not a photograph");
        _folder.Write("._a.jpg", "a Mac's leftover");

        var track = Analyze();
        Assert.Equal([true, false, true, false], track.Samples.Select(sample => sample.Hand is not null));
        Assert.Equal((HandStatus.CorruptFrame, HandStatus.NoHand), (track.Samples[1].Status, track.Samples[3].Status));
        Assert.Contains("b.jpeg: is not a whole JPEG", Assert.Single(track.Notes).ToString());
        var readable = track with { Samples = [track.Samples[0], track.Samples[2]] };
        var score = new FingerScore(readable, FingerScore.TruthOf(scene));
        Baseline.Rendered("fingers/photographs").Degrees("mean", score.Error(), atMost: 13);
    }

    [Fact]
    public void ARealLeftHandIsKnownAsOne()
    {
        File.Copy(TestData.Shared("video/hands.jpg"), _folder["hands.jpg"]);
        var (right, left) = (Analyze(Side.Right), Analyze(Side.Left));
        Assert.Empty(left.Notes);
        Assert.Contains("looks like a left hand", Assert.Single(right.Notes).ToString());

        // Its fingers lie flat.
        Assert.All(FingerScore.Columns, column => Assert.InRange(left.ToTable()[column][0], -15, 20));
    }

    [Fact]
    public void AFolderWithoutPhotographsIsRefused() =>
        Assert.Contains("has no photographs", Assert.Throws<BadInputException>(() => Analyze()).Message);

    private HandTrack Analyze(Side side = Side.Right) =>
        Photographs.Analyze(_folder.Path, new TrackingOptions(side), _ => { }, TestData.Cancellation);
}
