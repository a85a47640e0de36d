using HandLab.Clinical.Measures;
using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Recordings;
using HandLab.Tracking;
using static HandLab.Tests.Clinical.Scripted;

namespace HandLab.Tests.Clinical;

public class AttemptTests
{
    private static readonly AssessmentPlan Wrist = new("wrist-rom");

    [Theory]
    [InlineData(0)]
    [InlineData(25)]
    public void AMovementThatMayNeverHaveBeenTriedCannotMakeAVisitWorse(double start)
    {
        var plan = Wrist with { Start = new(start) };
        var (earlier, later) = (
            Sifted(plan, Holds("wrist_flexion", start, 70, -50)),
            Sifted(plan, Holds("wrist_flexion", start, start + 3, -50))
        );
        Assert.Equal(
            (true, false),
            (later.Get("wrist_flexion").IsLowerBound, later.Get("wrist_extension").IsLowerBound)
        );
        Assert.Equal(
            Verdict.NotJudged,
            Change.Between(earlier.Get("wrist_flexion"), later.Get("wrist_flexion")).Verdict
        );
        Assert.Contains("was seen at: flexion.", Assert.Single(later.Caveats).ToString());
        Assert.Empty(earlier.Caveats);
    }

    [Fact]
    public void TheTherapistsWordDecides()
    {
        var card = Sifted(
            Wrist with
            {
                Tried = new Dictionary<string, bool> { ["flexion"] = true, ["extension"] = false },
            },
            Holds("wrist_flexion", 0, 3, -50)
        );
        Assert.Equal(
            ("wrist_flexion", 3, false),
            card.Findings.Select(finding => (finding.Kind.Key, finding.Value, finding.IsLowerBound)).Single()
        );
        Assert.Equal("Not tested: extension.", Assert.Single(card.Caveats).ToString());
        Assert.Contains(
            "flexion, extension",
            Assert
                .Throws<BadInputException>(() =>
                    (Wrist with { Tried = new Dictionary<string, bool> { ["flexing"] = false } }).Checked()
                )
                .Message
        );
    }

    [Fact]
    public void FingersThatMayNotBeStraightenedHaveNoDeficitAndNoTotal()
    {
        var card = Sifted(
            new("finger-rom")
            {
                Tried = new Dictionary<string, bool> { ["straight"] = false, ["fist"] = true },
            },
            Holds("ring_mcp_flexion", 40, 80),
            Holds("ring_pip_flexion", 40, 90),
            Holds("ring_dip_flexion", 20, 50)
        );
        Assert.Equal(["flexion", "flexion", "flexion"], card.Findings.Select(finding => finding.Kind.Measure));
    }

    [Theory]
    [InlineData(40, 95, true)]
    [InlineData(95, 40, false)]
    public void AHandThatOnlyOpenedHasNotTriedAFist(double first, double last, bool isBound) =>
        Assert.Equal(
            isBound,
            Sifted(
                    new("finger-rom"),
                    Holds(HandSignals.HandOpening, first, last),
                    Holds("ring_pip_flexion", 100 - first, 100 - last)
                )
                .Get("ring_pip_flexion")
                .IsLowerBound
        );

    [Theory]
    [InlineData("ring_pip", 0, 25, Verdict.Changed)]
    [InlineData("ring_dip", 25, 0, Verdict.Changed)]
    [InlineData("ring_pip", -30, 10, Verdict.Better)]
    [InlineData("ring_pip", 10, -30, Verdict.Worse)]
    [InlineData("ring_mcp", 0, 25, Verdict.Better)]
    public void BendingBackwardsIsNoGainWhereTheNormIsStraight(
        string joint,
        double earlier,
        double later,
        Verdict verdict
    )
    {
        Finding Extension(double degrees) =>
            new(MeasureCatalog.Find(joint, "extension")!, degrees, 1, 0, Method.Named("fingers"), 1);
        Assert.Equal(verdict, Change.Between(Extension(earlier), Extension(later)).Verdict);
    }

    [Fact]
    public void AFingerThatNearsAStillThumbIsNoFailedOpposition()
    {
        var plan = new AssessmentPlan("thumb");
        var card = Sifted(plan, Holds("thumb_to_index", 90, 20), Holds("thumb_to_little", 130, 98));
        Assert.Equal(
            "Short of the index by 20 mm. Not seen to reach the little",
            plan.Definition.Interpret(card.Findings, isPassive: false).Single().Value
        );
    }

    [Fact]
    public void EveryMovementBearsAMeasureAndEveryMeasureRestsOnKnownMovements() =>
        Assert.All(Protocol.All.Where(protocol => protocol.Movements.Any()), protocol =>
            Assert.Equal(
                protocol.Movements.Order(),
                protocol
                    .Measures.Concat(AngleMeasures.All.Where(kind => protocol.Shows.Contains(kind.Signal)))
                    .SelectMany(protocol.RestsOn)
                    .Distinct()
                    .Order()
            )
        );

    private static Scorecard Sifted(AssessmentPlan plan, params Signal[] signals) =>
        Attempts.Sift(Score(plan, signals), new(plan, signals));
}
