using HandLab.Benchmarks.Accuracy;
using HandLab.Benchmarks.Rendering;
using HandLab.Clinical.Assessing;
using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Tables;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using static HandLab.Tests.Clinical.Scripted;

namespace HandLab.Tests.Clinical;

public class MovementProtocolTests
{
    private static readonly AssessmentPlan Tapping = new("finger-tapping"),
        Reach = new("reach-grasp");

    [Fact]
    public void TappingThatShrinksAndSlowsSaysSo()
    {
        // The rate falls from 3 to 2 Hz, and the opening from 100 to 50.
        var card = Score(
            Tapping,
            Signal(
                HandSignals.TapOpening,
                6,
                time => (100 - 50 * time / 6) * (0.5 - 0.5 * Math.Cos(Math.Tau * (3 * time - time * time / 12))),
                Units.Percent
            )
        );
        Assert.Equal((15, 0), (card.Get("tapping_count").Value, card.Get("tapping_halts").Value));
        Assert.Equal(2.5, card.Get("tapping_rate").Value, 0.06);
        Assert.Equal(77, card.Get("tapping_amplitude").Value, 3.0);
        Assert.Equal(1.54, card.Get("tapping_amplitude_decay").Value, 0.06);
        Assert.Equal(1.3, card.Get("tapping_rate_decay").Value, 0.04);
    }

    [Fact]
    public void AnExcludedRepetitionIsOneFewerAndNoHalt()
    {
        var opening = Signal(
            HandSignals.TapOpening,
            7,
            time => 50 - 50 * Math.Cos(Math.Tau * Math.Clamp(2 * time - 2, 0, 10)),
            Units.Percent
        );
        var repetitions = Score(Tapping, opening).Episodes;
        Assert.NotEmpty(repetitions);
        foreach (var repetition in repetitions)
        {
            var card = Score(Tapping with { Excluded = [new(repetition.From, repetition.Until)] }, opening);
            Assert.Equal(
                (9, false, 0),
                (
                    card.Get("tapping_count").Value,
                    card.Get("tapping_count").IsLowerBound,
                    card.Get("tapping_halts").Value
                )
            );
        }
    }

    [Fact]
    public void ASmallHandTappingInAnUprightClipIsCounted()
    {
        var scene = new FingerScene(41)
        {
            Turn = 80,
            HasDepth = false,
            Size = new(540, 960),
            Distance = 1,
            FrameRate = 30,
            Seconds = 3,
        }.Pinching(Digit.Index, Exercises.Cycles(3.5, 7));
        var findings = ProtocolReport.Assess(scene, "finger-tapping", new(Side.Right) { MeasuresFingers = true });
        Assert.Equal(7, findings.ValueOf("tapping_count"));
        Baseline
            .Rendered("assessment/tapping")
            .Error("rate", findings.ValueOf("tapping_rate") - 3.5, FigureUnit.Hertz, atMost: 0.1);
    }

    [Fact]
    public void AMinimumJerkReachHasItsKnownMeasures()
    {
        var card = Score(Reach, Path(time => 240 * (MinimumJerk(time % 4 - 1) - MinimumJerk(time % 4 - 2.5))));
        Assert.Equal((3, 1), (card.Get("reach_count").Value, card.Get("reach_movement_units").Value));

        // Its peak is 1.875 times the mean speed, and it is above 5% of that for 88% of its time.
        Assert.Equal(450, card.Get("reach_peak_speed").Value, 8.0);
        Assert.Equal(0.88, card.Get("reach_movement_time").Value, 0.05);
        Assert.Equal(50, card.Get("reach_time_to_peak").Value, 2.0);
        Assert.Equal(100, card.Get("reach_straightness").Value, 0.1);
        Assert.Equal(-1.4, card.Get("reach_sparc").Value, 0.03);
    }

    [Fact]
    public void AReachThatStopsHalfWayIsOneReachOfTwoUnits()
    {
        var card = Score(
            Reach,
            Path(time =>
                120 * (MinimumJerk(2 * (time % 4 - 0.5)) + MinimumJerk(2 * (time % 4 - 1.4)))
                - 240 * MinimumJerk(time % 4 - 2.5)
            )
        );
        Assert.Equal((3, 2), (card.Get("reach_count").Value, card.Get("reach_movement_units").Value));
        Assert.True(card.Get("reach_sparc").Value < -2);
    }

    [Fact]
    public void CorrectionsAtTheCupBelongToTheReach()
    {
        var card = Score(
            Reach,
            Path(time =>
                230 * MinimumJerk(time % 6 - 1)
                + 10 * (MinimumJerk((time % 6 - 2.1) / 0.4) + MinimumJerk((time % 6 - 2.6) / 0.4))
                - 250 * MinimumJerk(time % 6 - 4.5)
            )
        );
        Assert.Equal((2, 3), (card.Get("reach_count").Value, card.Get("reach_movement_units").Value));
        Assert.Equal(1.85, card.Get("reach_movement_time").Value, 0.08);
    }

    [Theory]
    [InlineData(0.2, 5.5)]
    [InlineData(3.6, 4.4)]
    public void LiftingTheHandBeforeOrTheCupAfterIsNoPartOfTheReach(double up, double down)
    {
        var card = Score(
            Reach,
            Path(Reach, time =>
                new(
                    250 * (MinimumJerk(time - 1.8) - MinimumJerk(time - 7)),
                    0,
                    150 * (MinimumJerk((time - up) / 0.6) - MinimumJerk((time - down) / 0.6))
                )
            )
        );
        Assert.Equal(0.88, card.Get("reach_movement_time").Value, 0.06);
        Assert.Equal(100, card.Get("reach_straightness").Value, 0.5);
    }

    [Fact]
    public void AStartAtTheCupIsPointedOutAndTrimmingPutsItRight()
    {
        static Vec3 Place(double time) =>
            new(250 * (MinimumJerk(time - 5) - MinimumJerk((time - 1) / 2) - MinimumJerk((time - 8) / 2)), 0, 0);
        Assert.Contains("these are its returns", Assert.Single(Score(Reach, Path(Reach, Place)).Caveats).ToString());
        var trimmed = Reach with { Trim = new(3.5, 12) };
        var card = Score(trimmed, Path(trimmed, Place));
        Assert.Equal(0.88, card.Get("reach_movement_time").Value, 0.05);
        Assert.Empty(card.Caveats);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1.5)]
    public void AHesitationMakesADrinkLongerByJustThatMuch(double pause)
    {
        var card = Score(new("drinking"), Drinks(pause));
        Assert.Equal(2, card.Get("drinking_count").Value);
        Assert.Equal(7 + pause, card.Get("drinking_total_time").Value, 0.15);
        Assert.All(
            card.Episodes.Where(episode => episode.Name == Episode.Repetition),
            drink =>
                Assert.Equal(
                    7 + pause,
                    Score(new("drinking") { Excluded = [new(drink.From, drink.Until)] }, Drinks(pause))
                        .Get("drinking_total_time")
                        .Value,
                    0.15
                ),
            throwIfEmpty: true
        );
    }

    [Theory]
    [InlineData(4)]
    [InlineData(12.2)]
    public void ADrinkThatASensorMissedMakesTheCountABoundAndLendsNoTimeToItsNeighbour(double lostFrom)
    {
        var card = Score(new("drinking"), Drinks(0, rest: 1.5, lostFrom));
        Assert.Equal(7, card.Get("drinking_total_time").Value, 0.15);
        Assert.Equal((1, true), (card.Get("drinking_count").Value, card.Get("drinking_count").IsLowerBound));
    }

    [Fact]
    public void AFewCyclesAreNotSaidToHaveHadNoHalt()
    {
        var card = Score(
            Tapping,
            Signal(
                HandSignals.TapOpening,
                7,
                time => 50 - 50 * Math.Cos(Math.Tau * Math.Clamp(2 * time - 2, 0, 4)),
                Units.Percent
            )
        );
        Assert.DoesNotContain(card.Findings, finding => finding.Kind.Measure == "halts");
        Assert.StartsWith("Only 4 cycles", Assert.Single(card.Caveats).ToString());
    }

    [Fact]
    public void AReachThatWasNotSeenWholeIsLeftOut()
    {
        var card = Score(
            Reach,
            Path(time =>
                time is > 5.6 and < 6.2 ? double.NaN : 240 * (MinimumJerk(time % 4 - 1) - MinimumJerk(time % 4 - 2.5))
            )
        );
        Assert.Equal(2, card.Get("reach_count").Value);
        Assert.StartsWith("1 of 3 reaches", Assert.Single(card.Caveats).ToString());
    }

    [Fact]
    public void ThePhantomsDrinksFallIntoTheirPhases()
    {
        var folder = TestData.Shared("phantom/imu_drinking");
        var card = FileAssessment
            .Run(folder, new("drinking"), new(Side.Right), null, _ => { }, TestData.Cancellation)
            .Outcome.Card;
        var truth = new NumberTable(System.IO.Path.Combine(folder, "truth_imu.csv"), "t_s")
            .Rows("t_s", "index_qw", "index_qx", "index_qy", "index_qz")
            .Select(row => row.Values)
            .ToArray();
        var bends = truth
            .Select(row =>
                (
                    Time: row[0],
                    Degrees: 2
                        * double.RadiansToDegrees(
                            Math.Acos(
                                Math.Min(1, Math.Abs(Enumerable.Range(1, 4).Sum(part => row[part] * truth[0][part])))
                            )
                        )
                )
            )
            .ToArray();
        var (closed, widest) = (
            card.Episodes.First(episode => episode.Name == "drink"),
            bends.Max(bend => bend.Degrees)
        );

        Assert.Equal(
            [Episode.Repetition, "raise", "grasp", "drink", "release", "withdraw"],
            card.Episodes.Take(6).Select(episode => episode.Name)
        );
        Assert.Equal(3, card.Get("drinking_count").Value);
        Assert.Equal(bends.First(bend => bend.Degrees > 0.9 * widest).Time, closed.From, 0.05);
        Assert.Equal(
            bends.First(bend => bend.Time > closed.From + 1 && bend.Degrees < 0.9 * widest).Time,
            closed.Until,
            0.05
        );
        Baseline
            .Simulated("assessment/drinking")
            .Degrees("index-bend", card.Get("drinking_drink_index_bend").Value - widest, atMost: 2);
    }

    private static Signal[] Path(Func<double, double> forward) => Path(Reach, time => new(forward(time), 0, 0));

    private static Signal[] Path(AssessmentPlan plan, Func<double, Vec3> place) =>
        [
            .. Motion.OfPath(
                (Method.Named("markers"), 1),
                plan,
                [.. Enumerable.Range(0, 360).Select(frame => (frame / 30.0, place(frame / 30.0)))]
            ),
        ];

    /// <summary>Two drinks of seven seconds, each with a pause half-way through its raise.</summary>
    private static Signal[] Drinks(double pause, double rest = 3, double lostFrom = 100)
    {
        var period = 7 + pause + rest;
        double Within(double time) =>
            time % period is var own && own < 1.5 ? own
            : own < 1.5 + pause ? 0
            : own - pause;
        return
        [
            Signal(
                Motion.Turning,
                2 * period,
                time => Within(time) is > 1 and < 2 or > 3 and < 6 or > 7 and < 8 ? 40 : 0,
                Units.TurningSpeed
            ),
            Signal("index_bend", 2 * period, time =>
                time > lostFrom && time < lostFrom + 0.6
                    ? double.NaN
                    : 50 * (MinimumJerk(Within(time) - 2) - MinimumJerk(Within(time) - 6))
            ),
        ];
    }
}
