using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Wrist;

namespace HandLab.Tests.Fusion;

public class WristFusionTests
{
    private static readonly Scene Scene = new(
        Movement
            .StillFor(1.2)
            .Then(new(35) { ArmTurn = new(0, 0, 20) }, 0.8, 0.3)
            .Then(new(-10, 20) { ArmTurn = new(0, -15, -15), Shift = new(0.03, 0.04, 0) }, 0.8, 0.3)
            .Then(new(-40, 0, 10) { ArmTurn = new(0, 10, 0) }, 0.8, 0.3)
            .Then(new(30, -10, -25) { ArmTurn = new(0, 0, 25) }, 1, 0.3)
            .Then(new(0, 22, 20) { ArmTurn = new(0, -12, 0) }, 0.9, 0.3)
            .Then(default, 0.8, 0.3)
    )
    {
        Imus = [ImuPlace.Forearm, ImuPlace.Hand],
        ImuErrors = ImuErrors.Ordinary,
        Covers = [new(4.2, 5.5, new(0.05, 0, 0), 0.12)],
    };

    private static readonly SimulatedRecording Recording = new(Scene);
    private static readonly ReadingList Readings = new(Recording);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void OnThePhantomTheArmMayMoveAndTheHandBeCovered(bool smooth)
    {
        var folder = TestData.Shared("phantom/wrist_arm_moves");
        var (table, truth) = (
            FileAnalysis.Wrist(folder, new(Side.Right), smooth, TestData.Cancellation).Table,
            WristTruth.Read(folder)
        );
        var score = WristScore.Of(table, truth);
        var baseline = Baseline.Rendered($"fusion/arm moves/{Baseline.Mode(smooth)}");
        baseline.Degrees("worst-angle-rms", score.WorstAngleRms, atMost: 3);
        baseline.Share("present", score.Present, atLeast: smooth ? 1 : 0.95);
        baseline.Bounds(score.Covered, score.Width, coversAtLeast: 0.9);
        Assert.All(
            truth.Index().Where(frame => frame.Item.Hidden),
            frame => Assert.Equal(("imu_only", double.NaN), (table.Statuses[frame.Index], table["x_mm"][frame.Index])),
            throwIfEmpty: true
        );
    }

    [Slow]
    [Theory]
    [InlineData(Side.Right, -0.3)]
    [InlineData(Side.Left, 12345.6)]
    public void TheClockOffsetAndAnyMountingComeFromTheData(Side side, double offset)
    {
        var recording = new SimulatedRecording(
            Scene with
            {
                Side = side,
                ImuSkew = 3,
                ImuClock = (offset, 1e-4),
                Seed = 3 + (int)side,
            }
        );
        var readings = new ReadingList(recording);
        var baseline = Baseline.Rendered($"fusion/unknown clock and mounting/{side}");
        var smoothed = Score(recording, Track(readings, smooth: true, side));
        var live = Score(recording, Track(readings, smooth: false, side));
        baseline.Degrees("smoothed/worst-angle-rms", smoothed.WorstAngleRms, atMost: 1);
        baseline.Degrees("live/worst-angle-rms", live.WorstAngleRms, atMost: 3);
    }

    [Theory]
    [InlineData("color", "did not see the hand", 2)]
    [InlineData("imu_hand", "was silent", 2)]
    [InlineData("imu_forearm", "forearm's sensor was missing", 12)]
    public void LosingASourceIsSaidAndStopsNothing(string stream, string caveat, double degrees)
    {
        foreach (var smooth in new[] { true, false })
        {
            var result = SessionPipeline.Analyze(
                Keep(reading => reading.Stream != stream || reading.Time < 6),
                new(Side.Right),
                smooth,
                TestData.Cancellation
            );
            Assert.True(result.Wrist!.Samples[^1] is { Time: > 7.7, Flexion: not null });
            Assert.Contains(result.Caveats(), text => text.ToString().Contains(caveat));
            Baseline
                .Rendered($"fusion/{stream} lost/{Baseline.Mode(smooth)}")
                .Degrees("worst-angle-rms", Score(Recording, result.Wrist).WorstAngleRms, atMost: degrees);
        }
    }

    [Slow]
    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    public void TheFirstTurnOfAStillForearmGivesNoConfidentlyWrongAngleLive(int seed, bool isAligned)
    {
        var recording = new SimulatedRecording(
            new(Movement.RangeOfMotion())
            {
                Imus = Scene.Imus,
                Seed = seed,
                FrameRate = 15,
                Duration = 10,
            }
        );
        var options = new TrackingOptions(Side.Right)
        {
            SegmentFromSensor = Scene
                .Imus.Where(_ => isAligned)
                .ToDictionary(place => place, recording.SegmentFromSensor),
        };
        var track = SessionPipeline.Analyze(recording, options, smooth: false, TestData.Cancellation).Wrist!;

        // Giving no angles at all would avoid wrong ones too.
        Baseline
            .Rendered($"fusion/first turn/seed {seed} {(isAligned ? "aligned" : "unaligned")}")
            .Share("present", Score(recording, track).Present, atLeast: 0.5);
        Assert.All(track.Samples, sample =>
        {
            var truth = recording.Scene.Movement.At(sample.Time).Angles;
            foreach (
                var (angle, expected) in sample
                    .Angles.Zip([truth.Flexion, truth.Ulnar, truth.Pronation])
                    .Where(pair => pair.First is not null)
            )
            {
                Assert.Equal(expected, angle!.Value.Value, 3 * angle.Value.Sd + 0.01);
            }
        });
    }

    [Theory]
    [InlineData("imu_forearm", 3, 4)]
    [InlineData("imu_forearm", 3, 99)]
    [InlineData("imu_hand", 3, 4)]
    [InlineData("imu_", 2.5, 3.5)]
    public void ASensorLostWhileTheArmMovesNeverInflatesARange(string streams, double from, double until)
    {
        var track = Track(
            Keep(reading =>
                !reading.Stream.StartsWith(streams, StringComparison.Ordinal)
                || reading.Time < from
                || reading.Time > until
            ),
            smooth: true
        );
        Assert.True(track.Angles().Count() >= 3);
        foreach (
            var (range, (highest, lowest)) in track
                .Angles()
                .Select(series => series.Range())
                .Zip([(35, -40), (22, -10), (20, -25)])
        )
        {
            Assert.True(
                range.Maximum!.Value.Estimate is var top
                    && top.Value - 2 * top.Sd < double.DegreesToRadians(highest + 1)
            );
            Assert.True(
                range.Minimum!.Value.Estimate is var bottom
                    && bottom.Value + 2 * bottom.Sd > double.DegreesToRadians(lowest - 1)
            );
        }
    }

    [Fact]
    public void TheImusDoNotStandInForStickersOfTheOtherHand() =>
        Assert.Contains(
            "look like a right hand",
            Track(Keep(reading => reading.Time < 3), smooth: true, Side.Left).Failure?.ToString()
        );

    [Fact]
    public void ImusThatStartLateTakeTheCamerasZero()
    {
        var scene = Scene with
        {
            Movement = Movement
                .StillFor(1)
                .Then(new(25, 10), 0.5, 1)
                .Then(new(-30) { ArmTurn = new(0, 0, 20) }, 1)
                .Then(new(0, 20, 20), 1)
                .Then(default, 1),
            Covers = [],
            Duration = 5.5,
        };
        var recording = new SimulatedRecording(scene);
        var late = new ReadingList(
            recording.Info,
            [
                .. recording
                    .Read()
                    .Where(reading =>
                        !reading.Stream.StartsWith("imu", StringComparison.Ordinal) || reading.Time > 1.8
                    ),
            ]
        );
        Baseline
            .Rendered("fusion/IMUs start late")
            .Degrees("worst-angle-rms", Score(recording, Track(late, smooth: true)).WorstAngleRms, atMost: 1.5);
    }

    [Slow]
    [Fact]
    public void TheCameraRemovesDriftThatTheImusCannotSee()
    {
        var slow = Movement
            .StillFor(1.2)
            .Then(new(0, 20), 1.5)
            .Then(new(25, -15), 2)
            .Then(new(-20, 15), 2)
            .Then(new(10, -15), 2)
            .Then(default, 1.5);
        var recording = new SimulatedRecording(
            new(slow)
            {
                Duration = 60,
                FrameRate = 10,
                Imus = Scene.Imus,
                ImuErrors = new() { RateBiasWander = 2e-3 },
            }
        );
        var readings = new ReadingList(recording);
        var alone = SessionPipeline
            .Analyze(readings, new(Side.Right) { UseCamera = false }, smooth: true, TestData.Cancellation)
            .Wrist!;
        var fusedRms = Score(recording, Track(readings, smooth: true)).AngleRms.Y;
        var aloneRms = Score(recording, alone).AngleRms.Y;
        Baseline
            .Rendered("fusion/drifting IMUs")
            .Degrees("deviation-rms", fusedRms, atMost: Math.Min(1.5, aloneRms / 2));
    }

    [Fact]
    public void SensorsFromAnotherMovementAreNotUsed()
    {
        var other = new SimulatedRecording(Scene with { Movement = Movement.RangeOfMotion(), HasColor = false });
        var mixed = Readings with
        {
            Readings =
            [
                .. Timeline.Merge([
                    Keep(reading => StreamNames.PlaceOf(reading.Stream) is null).Readings,
                    other.Read(),
                ]),
            ],
        };
        var track = Track(mixed, smooth: true);
        Assert.Equal("stickers", track.Method.Name);
        Assert.Contains(track.Caveats, caveat => caveat.ToString().Contains("could not be matched"));
    }

    [Fact]
    public void WithoutStickersTheImusMeasureAlone()
    {
        var track = Track(new SimulatedRecording(Scene with { StickerColor = null, FrameRate = 3 }), smooth: true);
        Assert.Equal(("imu-unaligned", null), (track.Method.Name, track.Failure));
        Baseline
            .Rendered("fusion/no stickers")
            .Degrees("worst-angle-rms", Score(Recording, track).WorstAngleRms, atMost: 3);
    }

    private static ReadingList Keep(Func<Reading, bool> keep) =>
        Readings with
        {
            Readings = [.. Readings.Readings.Where(keep)],
        };

    private static WristTrack Track(IReadingSource source, bool smooth, Side side = Side.Right) =>
        SessionPipeline.Analyze(source, new(side), smooth, TestData.Cancellation).Wrist!;

    private static WristScore Score(SimulatedRecording recording, WristTrack track) =>
        WristScore.Of(track.ToTable(), WristTruth.Of(recording, track.Samples.Select(sample => sample.Time)));
}
