using HandLab.Clinical.Measures;
using HandLab.Server.Assessments;
using HandLab.Tracking;

namespace HandLab.Tests.Patients;

public class ReviewedValuesTests
{
    private static readonly Method Camera = new(Technique.Fingers) { LacksDepth = true };

    private static readonly Finding[] Ring =
    [
        Tracked("ring_mcp flexion", 80),
        Tracked("ring_mcp extension", 15),
        Tracked("ring_pip flexion", 90),
        Tracked("ring_pip extension", -20),
        Tracked("ring_dip flexion", 60),
        Tracked("ring_dip extension", -5),
        Tracked("ring total_motion", 201),
        Tracked("ring extension_deficit", 26),
        Tracked("ring strickland", 70),
        Tracked("ring tip_to_palm", 12),
    ];

    [Fact]
    public void AReplacedEndChangesJustTheTotalsThatRestOnIt()
    {
        var values = Review(Ring, Decided("ring_mcp flexion", DecisionKind.Type, 50));
        var total = values.Current(Kind("ring total_motion"))!;
        Assert.Equal(
            (50 + 90 + 60 - 25, "fingers-no-depth+manual", 2),
            (total.Value, total.Method.Name, total.MethodVersion)
        );
        Assert.Equal(total.Method, Method.Named(total.Method.Name));
        Assert.Equal(26, values.Current(Kind("ring extension_deficit"))?.Value);
        Assert.Equal(70, values.Current(Kind("ring strickland"))?.Value);
        Assert.Null(values.Current(Kind("ring tip_to_palm")));
    }

    [Fact]
    public void HyperextensionMakesUpForNoOtherJoint()
    {
        var values = Review(Ring, Decided("ring_pip extension", DecisionKind.Type, 10));
        Assert.Equal(5, values.Current(Kind("ring extension_deficit"))?.Value);
        Assert.Equal(Math.Round(145 / 1.75, 1), values.Current(Kind("ring strickland"))?.Value);
        Assert.Equal(12, values.Current(Kind("ring tip_to_palm"))?.Value);
    }

    [Fact]
    public void ARejectedEndTakesItsTotalsWithItEvenIfTheyWereAccepted()
    {
        var values = Review(
            Ring,
            Decided("ring total_motion", DecisionKind.Accept, 201),
            Decided("ring_dip extension", DecisionKind.Reject)
        );
        string[] gone = ["ring_dip extension", "ring total_motion", "ring extension_deficit", "ring strickland"];
        Assert.All(gone, name => Assert.Null(values.Current(Kind(name))));
        Assert.Null(values.DecisionOn(Kind("ring total_motion")));
    }

    [Fact]
    public void TheLastMissingEndBringsTheTotals()
    {
        var values = Review(Ring[..5], Decided("ring_dip extension", DecisionKind.Type, 0));
        Assert.Equal(230 - 20, values.Current(Kind("ring total_motion"))?.Value);
        Assert.Null(
            Review(Ring[..4], Decided("ring_dip extension", DecisionKind.Type, 0)).Current(Kind("ring total_motion"))
        );
    }

    [Fact]
    public void EndsThatContradictEachOtherGiveNoTotal() =>
        Assert.Null(
            Review(Ring, Decided("ring_pip flexion", DecisionKind.Type, 10)).Current(Kind("ring total_motion"))
        );

    [Fact]
    public void EachUndoTakesBackOneDecision()
    {
        const string name = "ring_pip flexion";
        Decision[] log =
        [
            Decided(name, DecisionKind.Type, 70),
            Decided(name, DecisionKind.Reject),
            Decided(name, DecisionKind.Undo),
            Decided(name, DecisionKind.Undo),
        ];
        Assert.Equal(
            [90, 70, null, 70, 90],
            Enumerable.Range(0, 5).Select(count => Review(Ring, log[..count]).Current(Kind(name))?.Value)
        );
        Assert.Equal(201, Review(Ring, log).Current(Kind("ring total_motion"))?.Value);
    }

    [Fact]
    public void AChangeInADrawnAngleIsNotJudged()
    {
        var drawn = Tracked("ring_pip flexion", 20) with { Method = Method.Drawn, Uncertainty = null };
        Assert.Equal(Verdict.NotJudged, Change.Between(drawn, drawn with { Value = 90 }).Verdict);
    }

    private static ReviewedValues Review(Finding[] tracked, params Decision[] log) =>
        new(new("finger-rom"), tracked, log);

    private static MeasureKind Kind(string name) => MeasureCatalog.Find(name.Split(' ')[0], name.Split(' ')[1])!;

    private static Finding Tracked(string name, double value) => new(Kind(name), value, 6, 1, Camera, 2);

    private static Decision Decided(string name, DecisionKind kind, double? value = null) =>
        new(Kind(name).Joint, Kind(name).Measure, kind, value, "anna", DateTimeOffset.UnixEpoch);
}
