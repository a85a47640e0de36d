using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Inertial.Filter;
using HandLab.Tracking.Inertial.Input;

namespace HandLab.Tests.Inertial;

public class JointFilterTests
{
    private static readonly Linkage Rig = new()
    {
        Duration = 30,
        AnyMounting = true,
        Seed = 7,
    };
    private static readonly VirtualLinkage Wrist = new(Rig);
    private static readonly ReadingList Readings = new(Wrist);

    private static IEnumerable<(ScreenedSample First, ScreenedSample Second)> Pairs =>
        Wrist.Samples().Select(pair => (new ScreenedSample(pair.First, 0.01), new ScreenedSample(pair.Second, 0.01)));

    [Fact]
    public void TheSparseAlgebraAgreesWithPlainMatrices()
    {
        JointFilter fast = new(new()),
            plain = new(new(), size => new MatrixKalmanAlgebra(size));
        foreach (var (first, second) in Pairs)
        {
            var (actual, expected) = (fast.Add(first, second), plain.Add(first, second));
            Cases.Close(expected.FirstFromSecond.Mean, actual.FirstFromSecond.Mean, 1e-6);
            Assert.Equal(expected.FromStart.Sd, actual.FromStart.Sd, 1e-6);
        }
    }

    [Fact]
    public void FilteringAllocatesNothing()
    {
        var (filter, pairs) = (new JointFilter(new()), Pairs.ToArray());
        JointSmoother.Run([.. pairs], new(), (_, _, _) => { });
        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var (first, second) in pairs)
            filter.Add(first, second);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void TheLiveResultNeverDependsOnLaterSamples() =>
        Assert.Equal(
            ImuRigs.Track(Readings, smooth: false).Samples.Take(700),
            ImuRigs.Track(Readings with { Readings = Readings.Readings[..1400] }, smooth: false).Samples
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void UnevenSamplesAreTakenAtTheirOwnTimes(bool smooth)
    {
        var random = new Random(1);
        Baseline
            .Simulated($"imus/uneven samples/{Baseline.Mode(smooth)}")
            .Degrees("rms", Error(Keep(_ => random.NextDouble() > 0.3), smooth), atMost: 2);
    }

    [Theory]
    [InlineData("imu_hand", 0.2)]
    [InlineData("imu_forearm", 0.2)]
    [InlineData("imu_", 0.15)]
    [InlineData("imu_", 3)]
    public void ADropOutIsBridgedMarkedAndRecoveredFrom(string streams, double seconds)
    {
        var source = Keep(reading =>
            !reading.Stream.StartsWith(streams, StringComparison.Ordinal)
            || reading.Time < 12
            || reading.Time > 12 + seconds
        );
        foreach (var smooth in new[] { false, true })
        {
            var track = ImuRigs.Track(source, smooth);
            Assert.Contains(track.Samples, sample =>
                sample.Status == JointStatus.Bridged && sample.Time is > 12 and < 15.1
            );
            Assert.Contains(track.Caveats(), caveat => caveat.ToString().Contains("dropped out"));
            var baseline = Baseline.Simulated($"imus/drop-out/{streams} {seconds} s/{Baseline.Mode(smooth)}");
            baseline.Degrees("rms-afterwards", ImuScore.Of(track, Wrist.FirstFromSecond, from: 20).Rms, atMost: 2);
            var whole = ImuScore.Of(track, Wrist.FirstFromSecond);

            // A known weakness: on this rig the bound is up to six times wider than the errors need.
            baseline.Bounds(whole.Covered, whole.Width, coversAtLeast: 0.9, widthAtMost: 7);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASensorKnockedRoundIsFoundAgainButLosesItsZero(bool smooth)
    {
        var knock = Rotation.AboutX(2.5);
        var source = Change(sample =>
            sample.Time < 10 ? sample : new(sample.Time, knock * sample.Acceleration, knock * sample.AngularVelocity)
        );
        var track = ImuRigs.Track(source, smooth);
        var afterwards = ImuScore.Of(track, time => Wrist.FirstFromSecond(time) * knock.Inverse, from: 20);
        Baseline
            .Simulated($"imus/knocked/{Baseline.Mode(smooth)}")
            .Degrees("rms-afterwards", afterwards.Rms, atMost: 3);
        Assert.All(
            track.Samples.Where(sample => sample.Time > 12),
            sample => Assert.Null(sample.Bend),
            throwIfEmpty: true
        );
        Assert.Contains(track.Caveats(), caveat => caveat.ToString().Contains("may have slipped"));
    }

    [Fact]
    public void ASensorThatFreezesGivesNoMoreValues()
    {
        var frozen = Wrist.Samples().ElementAt(1200).Second;
        var track = ImuRigs.Track(
            Change(sample => sample.Time < 12 ? sample : frozen with { Time = sample.Time }),
            smooth: true
        );
        Assert.All(
            track.Samples.Where(sample => sample.Time > 12.25),
            sample => Assert.False(sample.HasEstimate),
            throwIfEmpty: true
        );
        Baseline
            .Simulated("imus/frozen")
            .Degrees("rms-before", ImuScore.Of(track, Wrist.FirstFromSecond).Rms, atMost: 2);
    }

    [Fact]
    public void SaturationIsNoticedOnlyWhenItHappens()
    {
        var scene = new Scene(Movement.RangeOfMotion(70, 60))
        {
            HasColor = false,
            Duration = 40,
            Imus = [ImuPlace.Forearm, ImuPlace.Hand],
        };
        var clipped = new SimulatedRecording(
            scene with
            {
                ImuErrors = new() { LargestRate = double.DegreesToRadians(125) },
            }
        );
        var track = ImuRigs.Track(clipped, smooth: true);
        Assert.Contains(track.Samples, sample => sample.Status == JointStatus.Saturated);
        var score = ImuScore.Of(track, time => Relative(clipped, track.Joint, time));
        Baseline.Simulated("imus/saturated").Bounds(score.Covered, score.Width, coversAtLeast: 0.9);
        Assert.DoesNotContain(ImuRigs.Track(new SimulatedRecording(scene), smooth: true).Samples, sample =>
            sample.Status == JointStatus.Saturated
        );
    }

    [Theory]
    [InlineData(false, 1.5)]
    [InlineData(true, 10)]
    public void TheAccelerometerMayRunAtHalfTheGyroscopesRate(bool paper, double degrees)
    {
        var rig = new VirtualLinkage(Rig with { Rate = 200, AnyMounting = false });
        var source = new ReadingList(
            rig.Info,
            [
                .. rig.Read()
                    .Select(
                        (reading, index) =>
                            index / 2 % 2 == 0
                                ? reading
                                : (
                                    ImuSample.From(reading) with
                                    {
                                        Acceleration = new(double.NaN, double.NaN, double.NaN),
                                    }
                                ).ToReading(StreamNames.PlaceOf(reading.Stream)!.Value)
                    ),
            ]
        );
        var track = ImuRigs.Track(source, smooth: false, paper ? TrackingMethod.Paper : TrackingMethod.Default);
        Assert.All(track.Samples, sample => Assert.True(sample.HasEstimate));
        Baseline
            .Simulated($"{(paper ? "papers/imus" : "imus")}/accelerometer at half rate")
            .Degrees("rms", ImuScore.Of(track, rig.FirstFromSecond).Rms, atMost: degrees);
    }

    [Fact]
    public void AtRestTheHeadingIsReportedUnobservableAndDoesNotDrift()
    {
        var resting = new VirtualLinkage(Rig with { Rhythm = (0, 600), Duration = 120 });
        foreach (var track in new[] { false, true }.Select(smooth => ImuRigs.Track(resting, smooth)))
        {
            Assert.All(track.Samples, sample => Assert.Equal(JointStatus.HeadingUnobservable, sample.Status));
            Assert.InRange(double.RadiansToDegrees(track.Samples[^1].Bend!.Value.Value), 0, 2);
        }

        Assert.Equal(JointStatus.Tracked, ImuRigs.Track(Readings, smooth: false).Samples[1500].Status);
    }

    [Fact]
    public void AnAlignedFingersAnatomyGivesTheHeadingThatRestCannot()
    {
        var still = new SimulatedRecording(
            new(Movement.StillFor(20))
            {
                HasColor = false,
                Imus = [ImuPlace.Hand, ImuPlace.Middle],
                ImuSkew = 3,
                Seed = 4,
            }
        );
        double Error(TrackingOptions options) =>
            ImuScore
                .Of(
                    SessionPipeline.Analyze(still, options, smooth: false, TestData.Cancellation).Joints.Single(),
                    time => Relative(still, new(ImuPlace.Hand, ImuPlace.Middle), time)
                )
                .Rms;
        Assert.InRange(Error(new(Side.Right)), 20, 180);
        var aligned = new TrackingOptions(Side.Right)
        {
            SegmentFromSensor = still.Scene.Imus.ToDictionary(place => place, still.SegmentFromSensor),
        };
        Baseline.Simulated("imus/aligned finger at rest").Degrees("rms", Error(aligned), atMost: 5);
    }

    [Theory]
    [InlineData("0123456", "wrist thumb index middle ring little")]
    [InlineData("03", "forearm_to_index")]
    [InlineData("23", "thumb_to_index")]
    public void AnyPlacesWork(string places, string joints)
    {
        var movement = Movement.RangeOfMotion().Then(new(60) { Grip = 0.5 }, 0.7, hold: 0.5);
        var recording = new SimulatedRecording(
            new(movement) { HasColor = false, Imus = [.. places.Select(digit => (ImuPlace)(digit - '0'))] }
        );
        var tracks = SessionPipeline.Analyze(recording, new(Side.Right), smooth: true, TestData.Cancellation).Joints;
        Assert.Equal(joints.Split(' '), tracks.Select(track => track.Joint.Name));
        Assert.All(tracks, track =>
        {
            Assert.Equal(
                Relative(recording, track.Joint, 0).AngleTo(Relative(recording, track.Joint, movement.Duration - 0.1)),
                track.Bend().Range().Maximum!.Value.Estimate.Value,
                0.06
            );
            Assert.Contains(track.Bend().Kind, AngleKind.All);
        });
    }

    private static Rotation Relative(SimulatedRecording recording, Joint joint, double time) =>
        recording.WorldFromSensor(joint.First, time).Rotation.Inverse
        * recording.WorldFromSensor(joint.Second, time).Rotation;

    private static ReadingList Change(Func<ImuSample, ImuSample> second) =>
        Readings with
        {
            Readings =
            [
                .. Readings.Readings.Select(reading =>
                    reading.Stream == "imu_hand" ? second(ImuSample.From(reading)).ToReading(ImuPlace.Hand) : reading
                ),
            ],
        };

    private static ReadingList Keep(Func<Reading, bool> keep) =>
        Readings with
        {
            Readings = [.. Readings.Readings.Where(keep)],
        };

    private static double Error(ReadingList source, bool smooth) =>
        ImuScore.Of(ImuRigs.Track(source, smooth), Wrist.FirstFromSecond).Rms;
}
