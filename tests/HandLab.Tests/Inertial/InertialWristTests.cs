using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;

namespace HandLab.Tests.Inertial;

public class InertialWristTests
{
    private static readonly Scene Scene = new(Movement.RangeOfMotion(70, 60, 30, 20, 40, 120))
    {
        HasColor = false,
        Imus = [ImuPlace.Forearm, ImuPlace.Hand],
        ImuErrors = ImuErrors.Ordinary,
    };

    [Theory]
    [InlineData(Side.Right, true)]
    [InlineData(Side.Left, true)]
    [InlineData(Side.Right, false)]
    [InlineData(Side.Left, false)]
    public void TwoSensorsGiveEveryClinicalRange(Side side, bool isAligned)
    {
        var recording = new SimulatedRecording(
            Scene with
            {
                Side = side,
                ImuSkew = isAligned ? 3 : 0.1,
                Seed = 11 + (int)side,
            }
        );
        var options = new TrackingOptions(side)
        {
            SegmentFromSensor = Scene
                .Imus.Where(_ => isAligned)
                .ToDictionary(place => place, recording.SegmentFromSensor),
        };
        var result = SessionPipeline.Analyze(recording, options, smooth: true, TestData.Cancellation);

        var ends = result
            .Angles()
            .Select(series => series.Range())
            .SelectMany(range => new[] { range.Maximum!.Value, range.Minimum!.Value });
        double[] endErrors =
        [
            .. ends.Zip([70, -60, 30, -20, 40, -120], (end, truth) =>
                Math.Abs(double.RadiansToDegrees(end.Estimate.Value) - truth)
            ),
        ];
        Assert.Equal(6, endErrors.Length);
        var baseline = Baseline.Simulated($"imus/wrist/{side} {(isAligned ? "aligned" : "unaligned")}");
        baseline.Degrees("worst-end-of-range", endErrors.Aggregate(Math.Max), atMost: isAligned ? 4 : 6);

        var score = WristScore.Of(
            result.Wrist!.ToTable(),
            WristTruth.Of(recording, result.Wrist.Samples.Select(sample => sample.Time))
        );
        baseline.Degrees("worst-angle-rms", score.WorstAngleRms);

        // Each case is one draw of the sensors' errors, and a lucky draw makes the bound look wide.
        baseline.Bounds(score.Covered, score.Width, coversAtLeast: 0.9, widthAtMost: 4);
        Assert.Equal(!isAligned, result.Caveats().Any(caveat => caveat.ToString().Contains("not aligned")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(8)]
    public void UnalignedSensorsAtOddAnglesGiveTheBendAndNoGuessedDirection(int seed)
    {
        var result = SessionPipeline.Analyze(
            new SimulatedRecording(Scene with { ImuSkew = 3, Seed = seed }),
            new(Side.Right),
            smooth: true,
            TestData.Cancellation
        );
        Assert.Contains("Align the sensors", result.Wrist!.Failure?.ToString());
        var bend = double.RadiansToDegrees(Assert.Single(result.Angles()).Range().Maximum!.Value.Estimate.Value);
        Baseline.Simulated($"imus/wrist/odd mounting {seed}").Degrees("greatest-bend", bend - 70, atMost: 4);
    }

    [Fact]
    public void AnUprightForearmLeavesItsRotationEmpty()
    {
        var raised = Movement.RangeOfMotion().Then(new() { ArmTurn = new(0, -85, 0) }, 1.5, hold: 3);
        var last = SessionPipeline
            .Analyze(
                new SimulatedRecording(Scene with { Movement = raised, Duration = raised.Duration }),
                new(Side.Right),
                smooth: true,
                TestData.Cancellation
            )
            .Wrist!.Samples[^1];
        Assert.True(last is { Flexion: not null, Pronation: null });
    }
}
