using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Baselines;
using HandLab.Tracking.Inertial.Calibration;
using MathNet.Numerics.Statistics;

namespace HandLab.Tests.Inertial;

public class CalibrationTests
{
    private static readonly ImuErrors Perfect = new()
    {
        AccelerationNoise = 0,
        RateNoise = 0,
        AccelerationBias = 0,
        RateBias = 0,
        RateBiasWander = 0,
        Scale = 0,
        Skew = 0,
    };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void StillPosesRemoveBiasScaleAndSkewFromOtherMovements(int seed)
    {
        var faulty = ImuErrors.Uncalibrated with { RateBiasWander = 0 };
        var calibration = SensorCalibrator.Fit(Samples(Record(Movement.Tumble(), 50, seed, faulty))).Value!;
        var quiet = faulty with { AccelerationNoise = 0, RateNoise = 0 };
        var pairs = Samples(Record(Movement.RangeOfMotion(), 12, seed, quiet))
            .Zip(Samples(Record(Movement.RangeOfMotion(), 12, seed, Perfect)))
            .ToArray();

        // The calibrated frame may be turned a little from the case's, so the comparison is by what no turn changes.
        double Error(Func<ImuSample, ImuSample> correct, Func<ImuSample, double> invariant) =>
            pairs.Select(pair => invariant(correct(pair.First)) - invariant(pair.Second)).RootMeanSquare();
        var invariants = new Dictionary<string, Func<ImuSample, double>>
        {
            ["acceleration"] = sample => sample.Acceleration.Length,
            ["rate"] = sample => sample.AngularVelocity.Length,
            ["product"] = sample => sample.Acceleration.Dot(sample.AngularVelocity),
        };
        var baseline = Baseline.Simulated($"imus/calibration/seed {seed}");
        foreach (var (name, invariant) in invariants)
        {
            var remaining = Error(calibration.Apply, invariant) / Error(sample => sample, invariant);
            baseline.Error($"{name}-error-left", remaining, FigureUnit.Ratio, atMost: 1.0 / 8);
        }
    }

    [Fact]
    public void TooFewOrTooSimilarPosesAreRefused()
    {
        Assert.StartsWith(
            "Only 5 different",
            SensorCalibrator.Fit(Samples(Record(Movement.Tumble(), 15, 1, new()))).Problem
        );
        var aboutOneAxis = Enumerable
            .Range(1, 14)
            .Aggregate(Movement.StillFor(2.5), (movement, step) =>
                movement.Then(new() { ArmTurn = new(24 * step, 0, 0) }, 1, hold: 2)
            );
        Assert.Contains("too alike", SensorCalibrator.Fit(Samples(Record(aboutOneAxis, 44, 1, new()))).Problem);
    }

    [Fact]
    public void AGyroscopeThatClipsIsRefused() =>
        Assert.Contains(
            "gyroscope does not follow",
            SensorCalibrator.Fit(Samples(Record(Movement.Tumble(), 50, 1, new() { LargestRate = 2 }))).Problem
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void FlatThenUprightFindsAnyMounting(int seed)
    {
        var recording = Record(Movement.FlatThenUpright(), 8, seed, new(), skew: 3);
        var found = SegmentAligner.Fit(StillPoses.In(Samples(recording))).Value;
        var error = recording.SegmentFromSensor(ImuPlace.Hand).AngleTo(found);
        Baseline
            .Simulated($"imus/alignment/seed {seed}")
            .Degrees("mounting", double.RadiansToDegrees(error), atMost: double.RadiansToDegrees(0.025));
    }

    [Theory]
    [InlineData(0, "upright pose is missing")]
    [InlineData(60, "60° apart")]
    public void ASloppyAlignmentIsRefused(double raised, string problem)
    {
        var movement = Movement.StillFor(3).Then(new() { ArmTurn = Vec3.UnitY * -raised }, 1, hold: 3);
        Assert.Contains(problem, SegmentAligner.Fit(StillPoses.In(Samples(Record(movement, 7, 1, Perfect)))).Problem);
    }

    private static SimulatedRecording Record(
        Movement movement,
        double seconds,
        int seed,
        ImuErrors errors,
        double skew = 0.1
    ) =>
        new(
            new(movement)
            {
                HasColor = false,
                Duration = seconds,
                Seed = seed,
                Imus = [ImuPlace.Hand],
                ImuErrors = errors,
                ImuSkew = skew,
            }
        );

    private static ImuSample[] Samples(SimulatedRecording recording) => [.. recording.Read().Select(ImuSample.From)];
}
