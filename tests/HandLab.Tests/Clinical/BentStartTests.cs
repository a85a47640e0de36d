using HandLab.Benchmarks.Accuracy;
using HandLab.Clinical.Assessing;
using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.MotionLab;

namespace HandLab.Tests.Clinical;

/// <summary>A wrist that is fixed at an angle does not seem to move when its forearm turns.</summary>
public class BentStartTests
{
    [Theory]
    [InlineData("stickers", Side.Right)]
    [InlineData("stickers and IMUs", Side.Left)]
    [InlineData("IMUs", Side.Right)]
    [InlineData("markers", Side.Left)]
    public void TheStartingAnglesAreComposedAndNotAdded(string sensors, Side side)
    {
        var start = new Posture(Flexion: 30, Ulnar: 10);
        var movement = Movement
            .StillFor(1, start)
            .Then(start with { Pronation = 40 }, 0.8, hold: 0.6)
            .Then(start with { Pronation = -40 }, 1.2, hold: 0.6);
        var plan = new AssessmentPlan("free") { Start = new(30, 10) };
        var recording = new SimulatedRecording(
            new(movement)
            {
                Side = side,
                FrameRate = 10,
                HasColor = sensors.Contains("stickers"),
                Imus = sensors.Contains("IMUs") ? [ImuPlace.Forearm, ImuPlace.Hand] : [],
            }
        );
        var result =
            sensors == "markers"
                ? SessionResult.Of(
                    MarkerWrist.Analyze(
                        MarkedArm.Record(movement, side, movement.Duration),
                        MarkedArm.Roles,
                        side,
                        plan.WristAtStart
                    )
                )
                : SessionPipeline.Analyze(
                    recording,
                    new(side)
                    {
                        WristAtStart = plan.WristAtStart,
                        SegmentFromSensor = recording.Scene.Imus.ToDictionary(
                            place => place,
                            recording.SegmentFromSensor
                        ),
                    },
                    smooth: true,
                    TestData.Cancellation
                );

        var card = Outcome.Of(result, plan).Card;
        (string Key, double Truth)[] ends =
        [
            ("wrist_flexion", 30),
            ("wrist_extension", -30),
            ("wrist_ulnar_deviation", 10),
            ("wrist_radial_deviation", -10),
            ("forearm_pronation", 40),
            ("forearm_supination", 40),
        ];
        var worst = ends.Select(end => Math.Abs(card.Get(end.Key).Value - end.Truth)).Aggregate(Math.Max);
        var group = $"assessment/bent start/{sensors}";
        var baseline = sensors.Contains("stickers") ? Baseline.Rendered(group) : Baseline.Simulated(group);
        baseline.Degrees("worst-end-of-range", worst, atMost: 2.5);
    }
}
