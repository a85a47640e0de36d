using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Simulation.Inertial;
using HandLab.Tracking;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Media;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>The simulated and real recordings on which the IMU filters are measured.</summary>
internal static class ImuRigs
{
    public static IReadOnlyDictionary<string, Linkage> All { get; } =
        new Dictionary<string, Linkage>
        {
            ["wrist, 100 Hz"] = new() { AnyMounting = true },
            ["fingertip across three hinges, 100 Hz"] = new()
            {
                AnyMounting = true,
                Joints = ["y", "y", "y"],
                SegmentLength = 0.04,
            },
            ["three moving joints, 40 Hz"] = new()
            {
                AnyMounting = true,
                Rate = 40,
                Joints = ["x", "y", "z"],
                SegmentLength = 0.2,
            },
            ["loosely mounted, 40 Hz"] = new()
            {
                AnyMounting = true,
                Rate = 40,
                Joints = ["y"],
                SegmentLength = 0.2,
                Looseness = 0.04,
            },
        };

    /// <summary>Rests of a minute, and a bias that wanders five times as fast as the filter expects.</summary>
    public static Linkage Hour { get; } =
        new()
        {
            Seed = 200,
            Duration = 3600,
            Rate = 50,
            Rhythm = (59, 60),
            Errors = new() { RateBiasWander = 5e-4 },
        };

    /// <summary>
    /// Twelve runs, with calibrated, ordinary and uncalibrated sensors in turn. None of their seeds was used to choose
    /// the filter's parameters.
    /// </summary>
    public static IEnumerable<VirtualLinkage> Runs(Linkage rig) =>
        Enumerable
            .Range(0, 12)
            .Select(run => new VirtualLinkage(
                rig with
                {
                    Seed = 101 + run,
                    Errors = new[] { new(), ImuErrors.Ordinary, ImuErrors.Uncalibrated }[run % 3],
                }
            ));

    /// <summary>The error against the segments, so that wobble counts, and the bound against the sensors.</summary>
    public static ImuScore Score(VirtualLinkage run, bool smooth, TrackingMethod method = TrackingMethod.Default)
    {
        var track = Track(run, smooth, method);
        var againstSegments = ImuScore.Of(track, run.FirstFromSecond);
        var againstSensors = ImuScore.Of(track, run.FirstSensorFromSecond);
        return againstSensors with { Rms = againstSegments.Rms };
    }

    public static IEnumerable<string> RealPairs() => Directory.GetFiles(SharedData.PathOf("imu-pairs")).Order();

    public static JointTrack Track(
        IReadingSource source,
        bool smooth,
        TrackingMethod method = TrackingMethod.Default
    ) =>
        SessionPipeline
            .Analyze(source, new(Side.Right) { Method = method, MeasuresWrist = false }, smooth)
            .Joints.Single();

    /// <summary>A real pair as if sensor 2 were strapped on at a random angle, with its reference to match.</summary>
    public static (IReadingSource Source, IEnumerable<Rotation?> Reference) Remounted(string path, int seed)
    {
        var (source, turn) = (
            new ReadingList(RecordingSource.Open(path)),
            Rotation.Exp(VirtualImu.Gaussian(new Random(seed), 3))
        );
        Reading Turned(Reading reading) =>
            reading.Stream == StreamNames.Imu(ImuPlace.Hand) && ImuSample.From(reading) is var sample
                ? new ImuSample(sample.Time, turn * sample.Acceleration, turn * sample.AngularVelocity).ToReading(
                    ImuPlace.Hand
                )
                : reading;
        return (
            source with
            {
                Readings = [.. source.Readings.Select(Turned)],
            },
            ImuScore.ReadReference(path, "ref").Select(reference => reference * turn.Inverse)
        );
    }
}
