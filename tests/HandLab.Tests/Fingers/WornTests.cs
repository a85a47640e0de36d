using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Streams;
using HandLab.Tests.Baselines;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.Tests.Fingers;

/// <summary>Rendered hands with something on them.</summary>
public class WornTests
{
    private static readonly FingerScene Brief = new(201)
    {
        Seconds = 2,
        FrameRate = 10,
        Turn = 45,
        HasDepth = false,
    };

    [Theory]
    [InlineData(110, 140, 215)]
    [InlineData(150, 130, 200)]
    [InlineData(120, 190, 170)]
    public void AColouredGloveIsNeverMeasuredWithoutAWarning(int red, int green, int blue)
    {
        var track = FingerScore.Analyze(Brief with { Seconds = 0.8, Skin = new(red, green, blue) }, new(Side.Right));
        TestContext.Current.TestOutputHelper!.WriteLine($"Found: {track.FoundHand}");
        Assert.Contains(track.Caveats, caveat =>
            caveat.ToString().Contains(track.FoundHand ? "looks gloved" : "bare hand")
        );
    }

    [Fact]
    public void ASensorOnAFingertipAndAWristSplintLeaveTheAnglesUsable()
    {
        var camera = Brief.Info.Lens!.ToCamera();
        var worn = new ReadingList(
            Brief.Info,
            [
                .. Brief
                    .Read()
                    .Zip(Brief.Joints(), (reading, joints) =>
                    {
                        using var frame = CameraFrame.FromJpeg(0, reading.Payload, null);
                        Point At(HandLab.Kinematics.Geometry.Vec3 point) =>
                            camera.Project(point) is var pixel ? new(pixel.X, pixel.Y) : default;
                        var along = joints[Digit.Middle.Joint(0)] - joints[Digits.Wrist];
                        frame.Color!.Line(
                            At(joints[Digits.Wrist] - along * 0.8),
                            At(joints[Digits.Wrist]),
                            new Scalar(60, 45, 40),
                            thickness: 62
                        );
                        frame.Color.Circle(At(joints[Digit.Index.Joint(3)]), 8, new Scalar(30, 30, 30), thickness: -1);
                        return Reading.At(reading.Time, reading.Stream, frame.Color.ImEncode(".jpg"));
                    }),
            ]
        );
        var score = new FingerScore(FingerScore.Analyze(worn, new(Side.Right)), FingerScore.TruthOf(Brief));
        var baseline = Baseline.Rendered("fingers/situations/sensor and splint");
        baseline.Degrees("mean", score.Error(), atMost: 11);
        baseline.Share("present", score.Present, atLeast: 0.9);
        Assert.DoesNotContain(score.Track.Caveats, caveat => caveat.ToString().Contains("looks gloved"));
    }

    [Fact]
    public void OneFistIsOneHand()
    {
        using var frame = CameraFrame.FromJpeg(0, (Brief with { FrameRate = 1 }).Read().Last().Payload, null);
        Assert.Single(PalmDetector.Find(frame.Color!, PalmDetector.Whole(frame.Color!)));
    }
}
