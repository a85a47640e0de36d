using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Fingers.Paper;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Sampling;

namespace HandLab.Benchmarks.Accuracy.FingerPaper;

/// <summary>Mean absolute errors over the frames that have values, in pixels and degrees.</summary>
/// <param name="Six">As in the paper's Fig. 11: the wrist's x, the turn in the picture, index PIP, middle MCP, ring PIP and ring abduction.</param>
/// <param name="Rotation">The palm's whole rotation, lean included.</param>
/// <param name="Flexions">All twelve of the fingers.</param>
/// <param name="Present">The share of frames with values.</param>
internal sealed record SixErrors(double[] Six, double Rotation, double Flexions, double Present, int Restarts)
{
    private static readonly int[] Plotted =
    [
        HandAngles.Index(Digit.Index, 1),
        HandAngles.Index(Digit.Middle, 0),
        HandAngles.Index(Digit.Ring, 1),
        HandAngles.Index(Digit.Ring, HandAngles.Sideways),
    ];

    public static double[] Published { get; } = [3.98, 3.42, 8.46, 4.96, 5.79, 1.52];

    public static SixErrors Of(SyntheticSequence sequence, HandSurface surface, IArticulationFilter filter)
    {
        var tracker = new PaperHandTracker(SyntheticSequence.Info, new(Side.Right) { Surface = surface }, filter);
        HandEstimate?[] hands =
        [
            .. sequence.Pictures.Select(
                (picture, frame) => tracker.Add(frame / SyntheticSequence.FrameRate, picture, null).Hand
            ),
        ];
        return Of([.. hands.Select(hand => hand?.Joints)], sequence.Truth) with
        {
            Restarts = Math.Max(0, tracker.Starts - 1),
        };
    }

    public static SixErrors Of(IReadOnlyList<Vec3[]?> found, IReadOnlyList<Vec3[]> truth)
    {
        var (camera, pairs) = (
            SyntheticSequence.Info.Lens!.ToCamera(),
            found.Zip(truth).Where(pair => pair.First is not null).ToArray()
        );
        double Mean(Func<Vec3[], Vec3[], double> error) =>
            pairs.Select(pair => Math.Abs(error(pair.First!, pair.Second))).DefaultIfEmpty(double.NaN).Average();
        double Degrees(Func<Vec3[], Vec3[], double> error) => double.RadiansToDegrees(Mean(error));
        double Angle(int index) => Degrees((ours, theirs) => HandAngles.Of(ours)[index] - HandAngles.Of(theirs)[index]);
        Vec2 Axis(Vec3[] joints) =>
            camera.Project(joints[Digit.Middle.Joint(0)]) - camera.Project(joints[Digits.Wrist]);
        return new(
            [
                Mean((ours, theirs) => camera.Project(ours[Digits.Wrist]).X - camera.Project(theirs[Digits.Wrist]).X),
                Degrees((ours, theirs) => Math.Atan2(Axis(ours).Cross(Axis(theirs)), Axis(ours).Dot(Axis(theirs)))),
                .. Plotted.Select(Angle),
            ],
            Degrees((ours, theirs) => HandAngles.PalmPose(ours).Rotation.AngleTo(HandAngles.PalmPose(theirs).Rotation)),
            Digits
                .Fingers.SelectMany(finger =>
                    Enumerable.Range(0, Digits.BonesEach).Select(level => Angle(HandAngles.Index(finger, level)))
                )
                .Average(),
            (double)pairs.Length / truth.Count,
            0
        );
    }

    /// <summary>The mean of several runs, with their restarts summed.</summary>
    public static SixErrors Mean(IReadOnlyList<SixErrors> runs) =>
        new(
            [.. Published.Select((_, index) => runs.Average(run => run.Six[index]))],
            runs.Average(run => run.Rotation),
            runs.Average(run => run.Flexions),
            runs.Average(run => run.Present),
            runs.Sum(run => run.Restarts)
        );

    public string Row(string name) =>
        $"| {name} | {string.Join(" | ", Six.Select(error => $"{error:0.00}"))} | {Rotation:0.0} | {Flexions:0.0} | {Present:0%} | {Restarts} |";
}
