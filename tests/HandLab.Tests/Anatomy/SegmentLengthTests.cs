using HandLab.Benchmarks.Accuracy.Segments;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking.Anatomy;
using HandLab.Tracking.Anatomy.Fitting;
using MathNet.Numerics.Statistics;

namespace HandLab.Tests.Anatomy;

public sealed class SegmentLengthTests
{
    private static readonly MarkerRig Short = new() { Frames = 240 };

    [Theory]
    [InlineData("Hinge", "Hinge", 4, 90)]
    [InlineData("Hinge", "Hinge", 3, 25)]
    [InlineData("Hinge", "Hinge", 4, 0)]
    [InlineData("Hinge", "Hinge", 2, 90)]
    [InlineData("Ball", "Hinge", 1, 90)]
    [InlineData("Hinge", "Ball", 2, 90)]
    [InlineData("Ball", "Ball", 4, 90)]
    public void ExactMarkersGiveTheExactLengthAndTheKindsOfJoint(
        string proximal,
        string distal,
        int neighbourMarkers,
        double twist
    )
    {
        var rig = Short with
        {
            Noise = 0,
            Joints = (Enum.Parse<JointKind>(proximal), Enum.Parse<JointKind>(distal)),
            Markers = (neighbourMarkers, 4, neighbourMarkers),
            Twist = double.DegreesToRadians(twist),
        };
        var result = Run(rig);
        Assert.Equal(270, result.LengthMm!.Value, 0.01);
        Assert.Equal(rig.Joints, (result.ProximalJoint!.Kind, result.DistalJoint!.Kind));
    }

    [Fact]
    public void TheLengthDependsNeitherOnTheLaboratoryFrameNorOnWhichEndIsProximal()
    {
        var (markers, request) = (Short.Record(2), Short.Request);
        var moved = Changed(markers, (frame, marker) =>
            new Pose(Rotation.Exp(new(1, -2, 0.5)), new(30, -4, 2)) * markers[frame, marker]
        );
        var mirrored = SegmentAnalysis.Run(
            moved,
            request with
            {
                Proximal = request.Distal,
                Distal = request.Proximal,
            }
        );
        Assert.Equal(SegmentAnalysis.Run(markers, request).LengthMm!.Value, mirrored.LengthMm!.Value, 0.01);
    }

    [Fact]
    public void AMinuteOfARigWithPlayGapsAndSwapsIsWithinAMillimetre()
    {
        var result = Run(
            new()
            {
                Frames = 1800,
                Twist = 0.5,
                Play = 0.02,
                Gaps = 0.15,
                Swaps = 0.2,
            }
        );
        Baseline
            .Simulated("segments/play, gaps and swaps")
            .Millimetres("length", result.LengthMm!.Value - 270, atMost: 1);
        Assert.Contains(result.Notes, note => note.StartsWith("Swapped labels", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(39)]
    [InlineData(147)]
    public void AClusterTurnedOverByWrongLabelsDoesNotMakeAHingeABall(int seed) =>
        Baseline
            .Simulated($"segments/turned cluster {seed}")
            .Millimetres("length", Run(new() { Gaps = 0.2, Swaps = 0.3 }, seed).LengthMm!.Value - 270, atMost: 1);

    [Fact]
    public void ALongSwapAndStrayPointsChangeNothing()
    {
        var markers = Short.Record(3);
        var spoilt = Changed(markers, (frame, marker) =>
            markers[frame, frame < 100 && marker is 4 or 5 ? 9 - marker : marker]
            + (frame % 9 == 0 && marker == frame % 12 ? new Vec3(0.05, -0.2, 0.1) : Vec3.Zero)
        );
        Assert.Equal(
            SegmentAnalysis.Run(markers, Short.Request).LengthMm!.Value,
            SegmentAnalysis.Run(spoilt, Short.Request).LengthMm!.Value,
            0.2
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.002)]
    public void IntervalsAreAsWideAsTheErrors(double skin)
    {
        var results = Enumerable
            .Range(1000, 10)
            .Select(seed => Run(Short with { Frames = 100, Skin = skin }, seed))
            .ToArray();
        double[] errors = [.. results.Select(result => result.LengthMm!.Value - 270)];
        double[] sds = [.. results.Select(result => (result.HighMm - result.LengthMm)!.Value / 1.96)];
        Assert.InRange(errors.Zip(sds, (error, sd) => error / sd).RootMeanSquare(), 0.5, 1.5);

        var baseline = Baseline.Simulated($"segments/skin moves {1000 * skin} mm");
        baseline.Millimetres("length-rms", errors.RootMeanSquare());
        baseline.Millimetres("stated-sd", sds.Median());
    }

    [Theory]
    [InlineData(0.9, 0, "The distal")]
    [InlineData(0.05, 0.9, "The proximal")]
    [InlineData(0, 0, "Neither joint")]
    public void AStillJointGivesNoLengthButTheMovementThatWould(double proximal, double distal, string reason)
    {
        foreach (var count in new[] { 1, 4 })
        {
            var result = Run(Short with { Reach = (proximal, distal), Markers = (count, 4, count) });
            Assert.Null(result.LengthMm);
            Assert.Contains(reason, result.Reason);
            Assert.Contains("Bend and straighten", result.Reason);
        }
    }

    [Fact]
    public void AHingeCannotBePassedOffAsABall() =>
        Assert.Contains(
            "sideways",
            SegmentAnalysis
                .Run(
                    (Short with { Frames = 90 }).Record(1),
                    Short.Request with
                    {
                        Joints = (JointKind.Ball, JointKind.Ball),
                    }
                )
                .Reason
        );

    [Fact]
    public void TwoMarkersOnTheSegmentSufficeOnlyInAPlane()
    {
        Assert.Contains("three markers", Run(Short with { Markers = (4, 2, 4) }).Reason);
        var flat = new PaperRig { Noise = 0.0005 }.Record(1);
        var tilted = Changed(flat, (frame, marker) =>
            Rotation.Exp(new(0.7, 0.3, 0)) * (flat[frame, marker] + Vec3.UnitZ * 0.02 * marker)
        );
        Baseline
            .Simulated("segments/two markers in a plane")
            .Millimetres("length", SegmentAnalysis.Run(tilted, PaperRig.SixMarkers).LengthMm!.Value - 300, atMost: 0.4);
    }

    [Fact]
    public void AMarkerInTwoGroupsIsBadInput() =>
        Assert.Contains(
            "\"S1\" is named twice",
            Assert
                .Throws<BadInputException>(() =>
                    SegmentAnalysis.Run(Short.Record(1), Short.Request with { Distal = ["s1"] })
                )
                .Message
        );

    [Fact]
    public void ARealForearmIsAsLongAsItsLandmarksAreApart()
    {
        var markers = MarkerFile.Read(TestData.Shared("mocap/c3d/markers_analogs.c3d"));
        Vec3 Between(int frame, string first, string second) =>
            (markers[frame, markers.IndexOf(first)] + markers[frame, markers.IndexOf(second)]) / 2;
        var landmarks =
            Enumerable
                .Range(0, 580)
                .Select(frame => (Between(frame, "EPICl", "EPICm") - Between(frame, "STYLr", "STYLu")).Length)
                .Where(double.IsFinite)
                .Average() * 1000;
        var result = SegmentAnalysis.Run(
            markers,
            new(
                ["ARMl", "ARMm", "ARMp_up", "ARMp_do"],
                ["LARMm", "LARMl", "LARM_elb", "LARM_ant"],
                ["INDEX", "LASTC", "MEDH", "LATH"]
            )
        );
        Assert.InRange(landmarks, result.LowMm!.Value, result.HighMm!.Value);

        // Any length lies in an interval that is wide enough.
        var baseline = Baseline.Real("segments/forearm");
        baseline.Millimetres("length-against-landmarks", result.LengthMm!.Value - landmarks);
        baseline.Millimetres("interval", result.HighMm.Value - result.LowMm.Value);
    }

    private static SegmentLength Run(MarkerRig rig, int seed = 1) => SegmentAnalysis.Run(rig.Record(seed), rig.Request);

    private static MarkerRecording Changed(MarkerRecording markers, Func<int, int, Vec3> position) =>
        new(
            "changed",
            markers.Names,
            markers.Times,
            [
                .. markers.Times.Select(
                    (_, frame) => markers.Names.Select((_, marker) => position(frame, marker)).ToArray()
                ),
            ]
        );
}
