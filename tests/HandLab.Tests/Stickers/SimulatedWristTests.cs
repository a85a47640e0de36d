using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Wrist;
using MathNet.Numerics.Statistics;

namespace HandLab.Tests.Stickers;

public class SimulatedWristTests
{
    private static readonly Scene Short = new(
        Movement
            .StillFor(0.6)
            .Then(new(30, 15, -20) { Shift = new(0.06, 0.02, 0.03) }, 0.8, hold: 0.4)
            .Then(default, 0.6)
    );
    private static readonly SimulatedRecording ShortRecording = new(Short);
    private static readonly ReadingList ShortReadings = new(ShortRecording);

    public static TheoryData<string> SceneNames => [.. StickerScenes.All.Keys];

    [Slow]
    [Theory]
    [MemberData(nameof(SceneNames))]
    public void MeetsTheTargetsForAnyHandSkinColourAndView(string name)
    {
        var recording = new SimulatedRecording(StickerScenes.All[name]);
        var (readings, options) = (new ReadingList(recording), new TrackingOptions(recording.Scene.Side));
        var depthTrack = Track(readings, options);
        var depth = Baseline.Rendered($"stickers/{name}/depth");
        StickerTargets.Hold(Score(recording, depthTrack), depth);

        var colourTrack = Track(readings, options with { UseDepth = false });
        var colourScore = Score(recording, colourTrack);
        var colour = Baseline.Rendered($"stickers/{name}/colour");
        colour.Degrees("worst-angle-rms", colourScore.WorstAngleRms, atMost: 3);
        colour.Share("present", colourScore.Present);

        // A range counts only what was held, and the brisk scene holds nothing.
        if (name != "brisk movement")
        {
            depth.Degrees("worst-end-of-range", WorstEndOfRange(recording, depthTrack));
            colour.Degrees("worst-end-of-range", WorstEndOfRange(recording, colourTrack));
        }
    }

    [Fact]
    public void MeasuresThePalmAndTheVelocities()
    {
        var track = Track(ShortReadings, new(Side.Right));
        Assert.All(track.Palm!.Points.Zip(ShortRecording.Arm.Stickers), pair =>
            Cases.Close(pair.Second, pair.First, 0.0015)
        );
        var errors = track
            .Samples.Select(sample =>
                sample.Palm!.Velocity
                - ShortRecording.CameraFromHand(sample.Time + 1e-4).Minus(ShortRecording.CameraFromHand(sample.Time))
                    * 1e4
            )
            .ToArray();
        var angular = double.RadiansToDegrees(errors.Select(error => error.Angular.Length).RootMeanSquare());
        var linear = 1000 * errors.Select(error => error.Linear.Length).RootMeanSquare();
        var baseline = Baseline.Rendered("stickers/velocity");
        baseline.Error("angular-rms", angular, FigureUnit.DegreesPerSecond, atMost: double.RadiansToDegrees(0.15));
        baseline.Error("linear-rms", linear, FigureUnit.MillimetresPerSecond, atMost: 12);
    }

    [Fact]
    public void WithoutDepthPositionNeedsAMeasuredDistanceAndAllIsLessCertain()
    {
        var options = new TrackingOptions(Side.Right) { UseDepth = false };
        var (unscaled, withDepth) = (
            Track(ShortReadings, options).ToTable(),
            Track(ShortReadings, new(Side.Right)).ToTable()
        );
        Assert.All(
            unscaled["z_mm"].Concat(unscaled["speed_mm_s"]),
            value => Assert.Equal(double.NaN, value),
            throwIfEmpty: true
        );
        Assert.True(
            unscaled["wrist_flexion_sd_deg"].Where(double.IsFinite).Median()
                > 2 * withDepth["wrist_flexion_sd_deg"].Median()
        );
        var scaled = Track(ShortReadings, options with { PalmLength = ShortRecording.Arm.Stickers[3].Length });
        Baseline
            .Rendered("stickers/measured palm/colour")
            .Millimetres("position-rms", Score(ShortRecording, scaled).PositionRms, atMost: 12);
    }

    [Fact]
    public void TheLiveResultNeverDependsOnLaterFrames()
    {
        var whole = Track(ShortReadings, new(Side.Right), smooth: false).Samples;
        var start = Track(
            ShortReadings with
            {
                Readings = ShortReadings.Readings[..70],
            },
            new(Side.Right),
            smooth: false
        ).Samples;
        Assert.Contains(start, sample => sample.Flexion is not null);
        Assert.Equal(
            whole.Take(start.Count).SelectMany(sample => sample.Angles),
            start.SelectMany(sample => sample.Angles)
        );
    }

    [Fact]
    public void BadFramesAreCountedLeftEmptyAndDisturbNothing()
    {
        var readings = ShortReadings.Readings.ToList();
        readings[2 * 20 + 1] = readings[2 * 20 + 1] with { Payload = readings[2 * 20 + 1].Payload[..5000] };
        readings[2 * 25] = readings[2 * 25] with { Payload = [1, 2, 3] };
        readings[2 * 30 + 1] = readings[2 * 30 + 1] with { TimeNanoseconds = 5 };
        var result = SessionPipeline.Analyze(
            ShortReadings with
            {
                Readings = readings,
            },
            new(Side.Right),
            smooth: true,
            TestData.Cancellation
        );

        Assert.Equal(new(CorruptFrames: 2, BadTimestamps: 1), result.Faults);
        var untracked = result
            .Wrist!.Samples.Index()
            .Where(row => row.Item.Flexion is null)
            .Select(row => (row.Index, row.Item.Status));
        Assert.Equal([(20, WristStatus.CorruptFrame), (30, WristStatus.BadTimestamp)], untracked);
        Baseline
            .Rendered("stickers/bad frames")
            .Degrees("worst-angle-rms", Score(ShortRecording, result.Wrist).WorstAngleRms, atMost: 1);
    }

    [Fact]
    public void TheWrongSideIsRefusedRatherThanMirrored()
    {
        Assert.Contains("look like a right hand", Track(ShortReadings, new(Side.Left)).Failure?.ToString());
        Assert.Contains(
            "look like a right hand",
            Track(ShortReadings, new(Side.Left) { Clicks = Clicks() }).Failure?.ToString()
        );
    }

    [Fact]
    public void ClicksMustLieOnStickersInOrderUnlessTheyMayMiss()
    {
        Vec2[] shifted = [.. Clicks().Select(click => click + new Vec2(200, 0))],
            swapped = [.. new[] { 0, 1, 2, 4, 3, 5 }.Select(index => Clicks()[index])];
        Assert.Null(Track(ShortReadings, new(Side.Right) { Clicks = Clicks() }).Failure);
        Assert.Contains(
            "do not each lie on a sticker",
            Track(ShortReadings, new(Side.Right) { Clicks = shifted }).Failure?.ToString()
        );
        Assert.Contains(
            "not in the order",
            Track(ShortReadings, new(Side.Right) { Clicks = swapped }).Failure?.ToString()
        );
        Assert.Null(Track(ShortReadings, new(Side.Right) { Clicks = shifted, ClicksMayMiss = true }).Failure);
    }

    [Fact]
    public void ABareHandGivesAdvice() =>
        Assert.StartsWith(
            "No stickers are in view",
            Track(new SimulatedRecording(Short with { StickerColor = null, Duration = 0.5 }), new(Side.Right))
                .Failure?.ToString()
        );

    [Fact]
    public void AStickerHiddenAtTheStartDoesNotMoveTheZero()
    {
        var recording = new SimulatedRecording(
            Short with
            {
                Covers = [new(0, 1.5, ShortRecording.Arm.Stickers[1], 0.012)],
            }
        );
        var track = Track(recording, new(Side.Right));
        Assert.False(track.ZeroIsDoubtful);
        Baseline
            .Rendered("stickers/one hidden at the start")
            .Degrees("worst-angle-rms", Score(recording, track).WorstAngleRms, atMost: 1.5);
    }

    [Fact]
    public void AMissedStartingPoseIsSaid()
    {
        var track = Track(
            new SimulatedRecording(Short with { Covers = [new(0, 1.4, new(0.05, 0, 0), 0.12)] }),
            new(Side.Right)
        );
        Assert.True(track.ZeroIsDoubtful);
        Assert.Contains(track.Caveats, caveat => caveat.ToString().Contains("first seen after 1.4 s"));
    }

    [Slow]
    [Theory]
    [InlineData(0.014, 0)]
    [InlineData(0, 8)]
    public void DepthOutOfRegisterInPlaceOrTimeIsDroppedAndSaid(double metresAside, int framesLate)
    {
        var recording = new SimulatedRecording(new(Movement.RangeOfMotion()) { Duration = 8 });
        var aside = new SimulatedRecording(recording.Scene with { CameraShift = new(metresAside, 0, 0) });
        var depth = aside.Read().Where(reading => reading.Stream == "depth").ToArray();
        var readings = recording
            .Read()
            .Select(
                (reading, index) =>
                    index % 2 == 0
                        ? reading with
                        {
                            Payload = depth[Math.Max(0, index / 2 - framesLate)].Payload,
                        }
                        : reading
            );
        var track = Track(new ReadingList(recording.Info, [.. readings]), new(Side.Right));
        Assert.Equal("stickers-no-depth", track.Method.Name);
        Baseline
            .Rendered($"stickers/depth {(framesLate > 0 ? "late" : "aside")}")
            .Degrees("worst-angle-rms", Score(recording, track).WorstAngleRms, atMost: 3);
        Assert.Contains(track.Caveats, caveat => caveat.ToString().Contains("does not line up"));
    }

    [Fact]
    public void DepthInTheWrongUnitIsNamed() =>
        Assert.Contains(
            "depth unit",
            Track(ShortReadings with { Info = ShortReadings.Info with { DepthUnitMetres = 0.0001 } }, new(Side.Right))
                .Failure?.ToString()
        );

    /// <summary>The largest error among the six ends of range that an assessment reports, in degrees.</summary>
    private static double WorstEndOfRange(SimulatedRecording recording, WristTrack track)
    {
        var truth = WristTruth.Of(recording, track.Samples.Select(sample => sample.Time));
        var ranges = track.Angles().Select(series => series.Range()).ToArray();
        List<double> errors = [];
        foreach (var axis in Enumerable.Range(0, 3))
        {
            var highest = ranges[axis].Maximum!.Value;
            var lowest = ranges[axis].Minimum!.Value;
            var overshootAtTop =
                double.RadiansToDegrees(highest.Estimate.Value) - truth.Max(frame => frame.Angles[axis]);
            var overshootAtBottom =
                truth.Min(frame => frame.Angles[axis]) - double.RadiansToDegrees(lowest.Estimate.Value);

            // An end that is shown with ≥ is wrong only if it goes too far.
            errors.Add(highest.MayBeFurther ? Math.Max(0, overshootAtTop) : overshootAtTop);
            errors.Add(lowest.MayBeFurther ? Math.Max(0, overshootAtBottom) : overshootAtBottom);
        }

        return errors.MaximumAbsolute();
    }

    private static Vec2[] Clicks() =>
        [
            .. ShortRecording.Arm.Stickers.Select(sticker =>
                Scene.Lens.ToCamera().Project(ShortRecording.CameraFromHand(0) * sticker) + new Vec2(2, -1)
            ),
        ];

    private static WristTrack Track(IReadingSource source, TrackingOptions options, bool smooth = true) =>
        SessionPipeline.Analyze(source, options, smooth, TestData.Cancellation).Wrist!;

    private static WristScore Score(SimulatedRecording recording, WristTrack track) =>
        WristScore.Of(track.ToTable(), WristTruth.Of(recording, track.Samples.Select(sample => sample.Time)));
}
