using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy.Ranges;
using HandLab.Benchmarks.Rendering.Patients;
using HandLab.Clinical.Assessing;
using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Fingers;

/// <summary>The numbers that a therapist reads, from a plain camera whose lens is unknown.</summary>
[Slow]
public class RangeTests
{
    // Degrees by which rounding alone moves one end of a range, and the worst of a few totals.
    private const double EndScatter = 2;
    private const double TotalScatter = 8;

    [Fact]
    public void HeldAndTurnedHandsAreMeasuredWithTheirInjuries()
    {
        TestData.Shared("patients");
        RangeScore[] scores =
        [
            .. ((string[])["turn_healthy", "turn_tendon", "turn_stiff", "turn_mallet"]).Select(name =>
                RangeCase.Reference(name).Assess()
            ),
        ];
        var ends = new ReportedErrors(scores.SelectMany(score => score.FingerEnds));
        var injured = new ReportedErrors(scores.SelectMany(score => score.FingerEnds).Where(end => end.IsInjured));
        var totals = new ReportedErrors(scores.SelectMany(score => score.Totals));
        var baseline = Baseline.Rendered("fingers/ranges/hold and turn");
        baseline.Share("present", ends.Present, atLeast: 0.95);
        baseline.Degrees("mean", ends.Mean, atMost: 5);
        baseline.WithScatter(2 * EndScatter).Degrees("95th-percentile", ends.Percentile95);
        baseline.WithScatter(EndScatter).Degrees("injured", injured.Mean, atMost: 7);
        baseline.WithScatter(TotalScatter / 2).Degrees("total-mean", totals.Mean, atMost: 12);
        baseline.WithScatter(TotalScatter).Degrees("total-worst", totals.Worst, atMost: 30);
        baseline.Degrees("median-bound", ends.MedianBound, atMost: 12);
        baseline.WithScatter(0.04).Bounds(ends.Covered, ends.MedianBound / ends.Percentile95, coversAtLeast: 0.9);
        Assert.All(scores, score => Assert.DoesNotContain(CautionCodes.SeenFromOneSide, score.Outcome.Caveats));
    }

    [Fact]
    public void AHandThatFacesTheCameraIsNotTakenForAContracture()
    {
        TestData.Shared("patients");
        var score = RangeCase.Reference("face_on").Assess();
        var totals = new ReportedErrors(score.Totals);
        Assert.Equal(1, totals.Present);
        Baseline
            .Rendered("fingers/ranges/face on")
            .WithScatter(TotalScatter)
            .Degrees("total-worst", totals.Worst, atMost: 30);
        Assert.All(Digits.Fingers, finger =>
            Assert.InRange(score.Find(finger.Name(), "extension_deficit")!.Value, 0, 25)
        );
        Assert.Contains(CautionCodes.SeenFromOneSide, score.Outcome.Caveats);
    }

    [Fact]
    public void AFistSeenFromTheBackIsNotSeenAndGivesNoTotal()
    {
        var scene = PatientScene.FromOneSide(111);
        var score = RangeCase.Of(scene.Acting(Script.OpenAndClose(scene.Injury, turn: 175))).Assess();
        Assert.Equal(0, new ReportedErrors(score.Totals).Present);
        Assert.DoesNotContain(score.Outcome.Card.Findings, finding =>
            finding.Kind.Measure is "strickland" or "tip_to_palm"
        );
        var unseen = Assert.Single(score.Outcome.Caveats, caveat => caveat.Code == "ends-not-seen").Parts;
        Assert.Contains(
            CautionCodes.EndNotSeen("index_pip", "flexion", "Index PIP flexion", AdviceCodes.NeedsThumbSide),
            unseen
        );
        Assert.NotNull(score.Find("index_pip", "extension"));
    }

    [Fact]
    public void AnExaminersHandIsNeverThePatients()
    {
        TestData.Shared("patients");
        var score = RangeCase.Reference("examiner").Assess();
        AssertCoveredAndFoundAgain(score.Outcome, from: 3.6, until: 6, backBy: 6.8);
        Baseline
            .Rendered("fingers/ranges/examiner")
            .WithScatter(TotalScatter)
            .Degrees("total-worst", new ReportedErrors(score.Totals).Worst, atMost: 30);
        Assert.All(Digits.Fingers, finger =>
            Assert.InRange(score.Find(finger.Name(), "extension_deficit")!.Value, 25, 60)
        );
    }

    [Theory]
    [InlineData(301)]
    [InlineData(303)]
    [InlineData(305)]
    [InlineData(307)]
    public void AHandOfTheSameSideAndSkinFromAnyDirectionGivesNoValues(int seed)
    {
        var source = new ReadingList(PatientScene.Examined(seed));
        var options = new TrackingOptions(PatientScene.Of(seed).Patient.Side) { MeasuresFingers = true };
        var result = SessionPipeline.Analyze(source, options, smooth: true, TestData.Cancellation);
        AssertCoveredAndFoundAgain(Outcome.Of(result, new("finger-rom")), from: 3.3, until: 4.8, backBy: 6);

        var passive = Outcome.Of(result, new("finger-rom") { IsPassive = true });
        Assert.Equal(FailureCodes.PassiveCovered, passive.Failure);
        Assert.Empty(passive.Card.Findings);
    }

    [Fact]
    public void AStretchThatIsLeftOutGivesNoEnd()
    {
        var scene = PatientScene.FromOneSide(113);
        var plan = new HandLab.Clinical.Signals.AssessmentPlan("finger-rom") { Excluded = [new(0.6, 2.1)] };
        var options = new TrackingOptions(scene.Patient.Side) { MeasuresFingers = true, Counts = plan.Counts };
        var score = new RangeScore(
            RangeCase.Of(scene),
            Outcome.Of(SessionPipeline.Analyze(scene, options, smooth: true, TestData.Cancellation), plan)
        );
        var flexion = score.Find("index_pip", "flexion")!;
        Assert.InRange(flexion.Value, -15, 15);
        Assert.True(flexion.IsLowerBound);
    }

    [Fact]
    public void TheThumbAndTheWristAreMeasuredWithoutStickers()
    {
        TestData.Shared("patients");
        var baseline = Baseline.Rendered("fingers/ranges/thumb and wrist").WithScatter(EndScatter);
        var thumb = new ReportedErrors(RangeCase.Reference("thumb").Assess("thumb").ThumbEnds);
        Assert.Equal((1, 1), (thumb.Present, thumb.Covered));
        baseline.Degrees("thumb-worst", thumb.Worst);

        var wrist = RangeCase.Reference("wrist_plain").Assess("wrist-rom");
        (string Measure, double Truth)[] ends =
        [
            ("flexion", 62),
            ("extension", 55),
            ("ulnar_deviation", 30),
            ("radial_deviation", 17),
        ];
        baseline.Degrees(
            "wrist-worst",
            ends.Max(end => Math.Abs(wrist.Find("wrist", end.Measure)!.Value - end.Truth)),
            atMost: 5
        );

        var forearm = RangeCase.Reference("forearm_plain").Assess("wrist-rom");
        ends = [("pronation", 70), ("supination", 62)];
        baseline.Degrees(
            "forearm-worst",
            ends.Max(end => Math.Abs(forearm.Find("forearm", end.Measure)!.Value - end.Truth)),
            atMost: 7
        );
    }

    [Fact]
    public void EveryFingerOfARealMobileHandHasAFullTotal()
    {
        var source = RecordingSource.Open(TestData.Shared("video/human_hand_video.mp4"));
        var score = new RangeCase("real", source, Side.Right, [], [], []).Assess();
        Assert.All(Digits.Fingers, finger =>
            Assert.InRange(score.Find(finger.Name(), "total_motion")!.Value, 210, 300)
        );
    }

    [Theory]
    [InlineData(Side.Left)]
    [InlineData(Side.Right)]
    public void SeparateSetsOfViewsOfARealHandAgreeBetterThanSingleViews(Side side)
    {
        var views = new ManyViews(TestData.Shared("sixteen-views"), side);
        Baseline
            .Real("fingers/sixteen views")
            .WithScatter(EndScatter)
            .Degrees(side.Name(), views.SetDisagreement(), atMost: views.SingleDisagreement);
    }

    private static void AssertCoveredAndFoundAgain(Outcome outcome, double from, double until, double backBy)
    {
        var samples = outcome.Result.Hand!.Samples;
        HandSample[] covered = [.. samples.Where(sample => sample.Time > from && sample.Time < until)];
        HandSample[] after = [.. samples.Where(sample => sample.Time > backBy)];
        Assert.True(covered.Length > 20 && after.Length > 10);
        Assert.All(covered, sample => Assert.Null(sample.Hand));
        Assert.All(after, sample => Assert.NotNull(sample.Hand));
        Assert.Contains(outcome.Caveats, caveat => caveat.Code == "hand-was-covered");
    }
}
