using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Fingers.Detection;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Media;
using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>Colour alone and an unknown lens, beside the angles of the network's own 3D hand.</summary>
internal static class FingerViewsReport
{
    private static readonly TrackingOptions Options = new(Side.Right) { UseDepth = false };

    public static void Print()
    {
        Console.WriteLine("| Task | HandLab | Values present | The network alone |\n|---|--:|--:|--:|");
        PrintPhotographs();
        foreach (var (first, second) in new[] { (30, -40), (20, 110) })
        {
            ReadingList[] views =
            [
                .. new[] { first, second }
                    .Select(turn => new ReadingList(new FingerScene(121) { Turn = turn }))
                    .Select(view => view with { Info = view.Info with { Lens = null } }),
            ];
            var (fitted, raw) = (
                Array.ConvertAll(views, view => Values(FingerScore.Analyze(view, Options))),
                Array.ConvertAll(views, view => NetworkAlone(Jpegs(view)))
            );
            PrintRow($"difference between views from {first}° and {second}°", fitted[0], fitted[1], raw[0], raw[1]);
        }
    }

    private static void PrintPhotographs()
    {
        var (random, folder) = (new Random(1), Directory.CreateTempSubdirectory());
        FingerScene[] scenes =
        [
            .. Enumerable
                .Range(500, 25)
                .Select(seed => new FingerScene(seed)
                {
                    Seconds = 4.4,
                    FrameRate = 1.1,
                    Size = new(256, 256),
                    Distance = 0.3,
                    Turn = random.Next(360),
                    Tilt = random.Next(-35, 35),
                    Roll = random.Next(360),
                    Skin = Scene.SkinTones[seed % 5],
                }),
        ];
        byte[][] jpegs = [.. scenes.SelectMany(Jpegs)];
        foreach (var (index, jpeg) in jpegs.Index())
            File.WriteAllBytes(Path.Combine(folder.FullName, $"{index:000}.jpg"), jpeg);
        double[] truth = [.. scenes.SelectMany(FingerScore.TruthOf).SelectMany(frame => frame)];
        PrintRow(
            $"error in {jpegs.Length} photographs of 256×256, from every side",
            Values(Photographs.Analyze(folder.FullName, Options, _ => { }, default)),
            truth,
            NetworkAlone(jpegs),
            truth
        );
        folder.Delete(recursive: true);
    }

    private static void PrintRow(string task, double[] ours, double[] oursAgainst, double[] raw, double[] rawAgainst)
    {
        static double[] Gaps(double[] a, double[] b) => [.. a.Zip(b, (x, y) => Math.Abs(x - y)).Where(double.IsFinite)];
        Console.WriteLine(
            $"| {task} | {Gaps(ours, oursAgainst).Mean():0.0}° | {(double)Gaps(ours, oursAgainst).Length / ours.Length:0%} | {Gaps(raw, rawAgainst).Mean():0.0}° |"
        );
    }

    private static IEnumerable<byte[]> Jpegs(IReadingSource source) =>
        source.Read().Where(reading => reading.Stream == StreamNames.Color).Select(reading => reading.Payload);

    private static double[] Values(HandTrack track) =>
        [.. track.Samples.SelectMany(sample => Flexions(angle => sample.Hand?.Angles[angle]?.Value))];

    private static double[] NetworkAlone(IEnumerable<byte[]> jpegs) =>
        [
            .. jpegs.SelectMany(jpeg =>
            {
                using var picture = CameraFrame.DecodePhotograph(jpeg)!;
                var angles = HandSearch.In(picture, PalmDetector.Whole(picture), Network.FullLandmarks).FirstOrDefault()
                    is { } hand
                    ? HandAngles.Of(hand.World)
                    : null;
                return Flexions(angle => angles?[angle]);
            }),
        ];

    private static IEnumerable<double> Flexions(Func<int, double?> radians) =>
        from finger in Digits.Fingers
        from level in Enumerable.Range(0, Digits.BonesEach)
        select double.RadiansToDegrees(radians(HandAngles.Index(finger, level)) ?? double.NaN);
}
