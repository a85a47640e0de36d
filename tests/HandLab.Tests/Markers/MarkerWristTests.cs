using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Simulation.Body;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking.MotionLab;
using HandLab.Tracking.Wrist;
using MathNet.Numerics.Statistics;

namespace HandLab.Tests.Markers;

public class MarkerWristTests
{
    private static readonly Movement Exercise = Movement.RangeOfMotion(60, 60, 30, 20, 80, 80);

    [Theory]
    [InlineData(Side.Right)]
    [InlineData(Side.Left)]
    public void MarkersGiveTheCamerasAnglesOnEitherHand(Side side)
    {
        var track = MarkerWrist.Analyze(MarkedArm.Record(Exercise, side, Exercise.Duration), MarkedArm.Roles, side);
        Assert.Empty(track.Caveats);
        AssertFollows(track, Exercise, Baseline.Simulated($"markers/{side} hand"));
    }

    [Fact]
    public void NearARightAngleOfFlexionTheOtherAnglesAreLeftEmptyWithoutBlamingTheArm()
    {
        var track = MarkerWrist.Analyze(
            MarkedArm.Record(Movement.StillFor(0.5).Then(new(Flexion: 85), 0.5, hold: 2), Side.Right, 2),
            MarkedArm.Roles,
            Side.Right
        );
        Assert.True(track.Samples[^1] is { Flexion: not null, Ulnar: null, Pronation: null });
        Assert.Empty(track.Notes);
    }

    [Fact]
    public void WhileTheArmMovesForearmRotationTakesTheUpperArm()
    {
        var movement = Movement.StillFor(0.5).Then(new(30, 10, 40) { ArmTurn = new(50, -60, 20) }, 1, hold: 1);
        var markers = MarkedArm.Record(movement, Side.Right, 2.4);
        Assert.True(
            MarkerWrist.Analyze(markers, MarkedArm.Roles, Side.Right).Samples[^1]
                is { Flexion: not null, Pronation: null }
        );
        AssertFollows(
            MarkerWrist.Analyze(markers, MarkedArm.Roles with { UpperArm = ["U1", "U2", "U3"] }, Side.Right),
            movement,
            Baseline.Simulated("markers/arm moves")
        );
    }

    [Fact]
    public void OneHiddenMarkerIsDoneWithoutAndTwoLeaveAGap()
    {
        var markers = MarkedArm.Record(Exercise, Side.Right, 4, isHidden: (name, time) =>
            (name == "H4" && time > 2) || (name == "H1" && time > 3)
        );
        var samples = MarkerWrist.Analyze(markers, MarkedArm.Roles, Side.Right).Samples;
        Assert.Equal(60, double.RadiansToDegrees(samples[220].Flexion!.Value.Value), 3.0);
        Assert.Equal((WristStatus.Hidden, null), (samples[350].Status, samples[350].Flexion));
    }

    [Theory]
    [InlineData("F1,F2", "H1,H2,H3", "F1,F2", "3 to 12 markers on the forearm")]
    [InlineData("F1,F2,H1", "H1,H2,H3", "F1,F2", "named twice")]
    [InlineData("F1,F2,F3", "H1,H2,Nose", "F1,F2", "has no marker \"Nose\"")]
    [InlineData("F1,F2,F3", "H1,H2,H3", "F1,F1", "another on the little finger's side")]
    [InlineData("F1,F2,F3", "H1,H2,H3", "H3,F3", "along the arm")]
    public void AChoiceThatCannotWorkIsRefusedWithItsCause(string forearm, string hand, string across, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<BadInputException>(() =>
                    MarkerWrist.Analyze(
                        MarkedArm.Record(Exercise, Side.Right, 1),
                        new(forearm.Split(','), hand.Split(','), across.Split(',')[0], across.Split(',')[1]),
                        Side.Right
                    )
                )
                .Message
        );

    [Fact]
    public void ARealLiftAgreesWithAnglesFromItsLandmarks()
    {
        var markers = MarkerFile.Read(
            Directory.GetFiles(TestData.Shared("mocap"), "markers_analogs.c3d", SearchOption.AllDirectories)[0]
        );
        var track = MarkerWrist.Analyze(
            markers,
            new(["STYLr", "STYLr_up", "STYLu", "WRIST"], ["INDEX", "LASTC", "MEDH", "LATH"], "STYLr", "STYLu"),
            Side.Right
        );

        // The line from the wrist to the knuckles, against the plane of the styloids and the elbow.
        (double Flexion, double Ulnar) ByLandmarks(int frame)
        {
            Vec3 Middle(string first, string second) =>
                (markers[frame, markers.IndexOf(first)] + markers[frame, markers.IndexOf(second)]) / 2;
            var (forearm, hand) = (
                Middle("STYLr", "STYLu") - Middle("EPICl", "EPICm"),
                (Middle("INDEX", "LASTC") - Middle("STYLr", "STYLu")).Normalized()
            );
            var dorsal = forearm.Cross(Middle("STYLr", "STYLr") - Middle("STYLu", "STYLu")).Normalized();
            return (-Math.Asin(hand.Dot(dorsal)), -Math.Asin(hand.Dot(dorsal.Cross(forearm).Normalized())));
        }

        var pairs = track
            .Samples.Select((sample, frame) => (Sample: sample, Other: ByLandmarks(frame)))
            .Where(pair => pair.Sample is { Flexion: not null, Ulnar: not null } && double.IsFinite(pair.Other.Flexion))
            .ToArray();
        var flexionCorrelation = Correlation.Pearson(
            pairs.Select(pair => pair.Sample.Flexion!.Value.Value),
            pairs.Select(pair => pair.Other.Flexion)
        );
        var deviationCorrelation = Correlation.Pearson(
            pairs.Select(pair => pair.Sample.Ulnar!.Value.Value),
            pairs.Select(pair => pair.Other.Ulnar)
        );
        var baseline = Baseline.Real("markers/lift against its landmarks");
        baseline.Share("present", (double)pairs.Length / track.Samples.Count, atLeast: 0.85);
        baseline.Share("flexion-correlation", flexionCorrelation, atLeast: 0.95);
        baseline.Share("deviation-correlation", deviationCorrelation, atLeast: 0.85);
    }

    /// <summary>The markers' noise alone gives each frame about 0.6°.</summary>
    private static void AssertFollows(WristTrack track, Movement movement, Baseline baseline)
    {
        foreach (var (axis, angle) in new[] { "flexion", "deviation", "pronation" }.Index())
        {
            double Truth(double time) =>
                movement.At(time) is var posture
                    ? new Vec3(posture.Flexion, posture.Ulnar, posture.Pronation)[axis]
                    : 0;
            double[] errors =
            [
                .. track.Samples.Select(sample =>
                    double.RadiansToDegrees(sample.Angles[axis]!.Value.Value) - Truth(sample.Time)
                ),
            ];
            baseline.Degrees($"{angle}-rms", errors.RootMeanSquare(), atMost: 1);
            baseline.Degrees($"{angle}-worst", errors.MaximumAbsolute(), atMost: 3);
        }
    }
}
