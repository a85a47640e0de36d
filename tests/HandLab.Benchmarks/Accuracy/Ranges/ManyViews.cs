using System.Text.Json;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Fingers.Estimation;
using HandLab.Tracking.Fingers.Estimation.Holds;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;
using OpenCvSharp;

namespace HandLab.Benchmarks.Accuracy.Ranges;

/// <summary>
/// A real hand in one posture, photographed by sixteen cameras. There is no truth, so separate views must agree.
/// </summary>
internal sealed class ManyViews
{
    private static readonly FingerTuning Tuning = new();

    private static readonly int[] Flexions =
    [
        .. from finger in Digits.Fingers
        from level in Enumerable.Range(0, Digits.BonesEach)
        select Articulation.Flexion(finger, level),
    ];

    private readonly List<TrackedFrame> _frames = [];

    public ManyViews(string folder, Side side)
    {
        using var cameras = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "cameras.json")));
        foreach (var camera in cameras.RootElement.EnumerateObject())
        {
            using var picture = Cv2.ImRead(Path.Combine(folder, camera.Name));
            if (Photographs.Find(picture, side) is not var (landmarks, shown) || shown != side)
                continue;
            double Entry(int row, int column) => camera.Value.GetProperty("K")[row][column].GetDouble();
            var lens = new PinholeCamera(Entry(0, 0), Entry(1, 1), Entry(0, 2), Entry(1, 2));
            var view = new CameraView(lens, side) { IsCalibrated = true };
            var observation = new HandObservation(0, view, landmarks, picture, null, 0).WithCloseUp(landmarks, picture);
            _frames.Add(new FrameTracker(Tuning, null, []).Next(observation, mayRestart: true));
        }
    }

    public int Count => _frames.Count;

    /// <summary>The mean difference of the fingers' twelve joints between two single views, in degrees.</summary>
    public double SingleDisagreement =>
        _frames
            .SelectMany(
                (first, index) =>
                    _frames.Skip(index + 1).Select(second => Difference(first.State.Angles, second.State.Angles))
            )
            .Average();

    public static void Print()
    {
        Console.WriteLine(
            "| Hand | Views found | Two single views differ by | Two sets of views differ by |\n|---|--:|--:|--:|"
        );
        foreach (var side in Enum.GetValues<Side>())
        {
            var views = new ManyViews(SharedData.PathOf("sixteen-views"), side);
            Console.WriteLine(
                $"| {side} | {views.Count} | {views.SingleDisagreement:0.0}° | {views.SetDisagreement():0.0}° |"
            );
        }
    }

    /// <summary>The same between two halves of the views, over three ways of halving them.</summary>
    public double SetDisagreement()
    {
        Func<int, bool>[] halvings = [index => index % 2 == 0, index => index % 4 < 2, index => index % 4 is 0 or 3];
        return halvings.Average(isFirst => Difference(Fit(isFirst), Fit(index => !isFirst(index))));
    }

    private static double Difference(double[] first, double[] second) =>
        double.RadiansToDegrees(Flexions.Average(angle => Math.Abs(first[angle] - second[angle])));

    private double[] Fit(Func<int, bool> isChosen)
    {
        TrackedFrame[] frames = [.. _frames.Where((_, index) => isChosen(index))];
        HoldView[] views =
        [
            .. frames.Select(frame => new HoldView(frame.Observation.Detailed(), frame.State)
            {
                Sides = frames.Length,
            }),
        ];
        Hold[] holds =
        [
            new(Digits.Fingers, 0, 0, Stillness.MedianAngles(frames)),
            new([Digit.Thumb], 0, 0, Stillness.MedianAngles(frames)),
        ];
        Array.ForEach(holds, hold => hold.Views.AddRange(views));
        new HoldEstimator(Tuning, ShapePrior.Of(null)).Add(holds, new Calibration(BodyShape.Typical));
        return holds[0].Angles;
    }
}
