using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Tests.Baselines;
using OpenCvSharp;

namespace HandLab.Tests.Fingers;

public class BadPictureTests
{
    private static readonly FingerScene Scene = new(204)
    {
        Seconds = 1.6,
        FrameRate = 10,
        Turn = 45,
    };
    private static readonly Lazy<ReadingList> Clean = new(() => new(Scene));

    private static readonly Dictionary<string, (string Stream, Func<Mat, int, Mat> Spoil)> Faults = new()
    {
        ["depth 12 pixels aside"] = (StreamNames.Depth, (image, _) => Shifted(image, 12)),
        ["depth of a flat wall"] = (StreamNames.Depth, (image, _) => image.Clone().SetTo(500)),
        ["depth that has frozen"] = (StreamNames.Depth, (_, _) =>
            Cv2.ImDecode(Clean.Value.Readings[0].Payload, ImreadModes.Unchanged)
        ),
        ["depth without readings"] = (StreamNames.Depth, (image, frame) =>
            frame % 3 == 0 ? image.Clone() : image.Clone().SetTo(0)
        ),
        ["no colours"] = (StreamNames.Color, (image, _) => image.CvtColor(ColorConversionCodes.BGR2GRAY)),
        ["tiny frames between"] = (StreamNames.Color, (image, frame) =>
            frame % 5 == 4 ? image.Resize(new Size(2, 1)) : image.Clone()
        ),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void WhatIsReportedStaysWithinItsBounds(string fault)
    {
        var (stream, spoil) = Faults[fault];
        Reading Spoilt(Reading reading, int index)
        {
            using var image = Cv2.ImDecode(reading.Payload, ImreadModes.Unchanged);
            using var spoilt = spoil(image, index / 2);
            return reading with { Payload = spoilt.ImEncode(stream == StreamNames.Depth ? ".png" : ".jpg") };
        }

        var source = Clean.Value with
        {
            Readings =
            [
                .. Clean.Value.Readings.Select(
                    (reading, index) => reading.Stream == stream ? Spoilt(reading, index) : reading
                ),
            ],
        };
        var score = new FingerScore(FingerScore.Analyze(source, new(Side.Right)), FingerScore.TruthOf(Scene));
        var baseline = Baseline.Rendered($"fingers/bad pictures/{fault}");
        baseline.Degrees("mean", score.Error());
        baseline.Share("present", score.Present, atLeast: 0.5);
        baseline.Bounds(score.Covered, score.Width, coversAtLeast: 0.88);
    }

    private static Mat Shifted(Mat image, int pixels) =>
        image[0, image.Height, 0, image.Width - pixels]
            .CopyMakeBorder(0, 0, pixels, 0, BorderTypes.Replicate | BorderTypes.Isolated);
}
