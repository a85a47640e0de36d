using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Messages;

namespace HandLab.Tests.Clinical;

/// <summary>How the ends of a finger's range are chosen among its holds.</summary>
public class HeldEndTests
{
    private static readonly HeldValue[] Straight = Hold(0, 5, 0),
        Fist = Hold(80, 95, 60);

    [Fact]
    public void EachJointTakesItsFurthestHoldAndTheTotalTakesOneFist()
    {
        var card = Score(Straight, Hold(5, 105, 75), Fist);
        Assert.Equal(105, Value(card, "ring_pip_flexion"));
        Assert.Equal(80, Value(card, "ring_mcp_flexion"));
        Assert.Equal(230, Value(card, "ring_total_motion"));
        Assert.Equal(5, Value(card, "ring_extension_deficit"));
    }

    [Fact]
    public void ADoubtfulHoldDoesNotOutdoASureOneByChance() =>
        Assert.Equal(95, Value(Score(Straight, Fist, Hold(80, 102, 60, sd: 15)), "ring_pip_flexion"));

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void AFistThatWasNotSeenIsNotReplacedByTheStraightHand(bool isHidden, bool isCutOff)
    {
        var card = Score(
            Straight,
            [.. Hold(40, 45, 20, sd: 30).Select(joint => joint with { IsHidden = isHidden, IsCutOff = isCutOff })]
        );
        Assert.Equal(
            ["ring_dip_extension", "ring_extension_deficit", "ring_mcp_extension", "ring_pip_extension"],
            card.Findings.Select(finding => finding.Kind.Key).Order()
        );
        var unseen = Assert.Single(card.Caveats).Parts;
        Assert.Equal(["ring_mcp", "ring_pip", "ring_dip"], unseen.Select(end => end.Arguments["joint"]));
        Assert.All(unseen, end =>
            Assert.Equal([isHidden ? AdviceCodes.NeedsLittleFingerSide : AdviceCodes.KeepInView], end.Parts)
        );
    }

    [Fact]
    public void AStraightHandThatWasNotSeenGivesNoContracture()
    {
        var card = Score([.. Hold(10, 20, 10, sd: 30).Select(joint => joint with { IsHidden = true })], Fist);
        Assert.Equal(["flexion"], card.Findings.Select(finding => finding.Kind.Measure).Distinct());
    }

    private static HeldValue[] Hold(double mcp, double pip, double dip, double sd = 4) =>
        [.. new[] { mcp, pip, dip }.Select(degrees => new HeldValue(new(degrees, sd), Time: 1) { HasTurned = true })];

    private static double Value(Scorecard card, string key) =>
        card.Findings.Single(finding => finding.Kind.Key == key).Value;

    private static Scorecard Score(params HeldValue[][] holds)
    {
        var method = new HandLab.Tracking.Method(HandLab.Tracking.Technique.Fingers);
        var signals = ((string[])["mcp", "pip", "dip"]).Select(
            (joint, level) =>
                new Signal($"ring_{joint}_flexion", Units.Degrees, method, 2, [(0, null)])
                {
                    Holds = [.. holds.Select(hold => hold[level])],
                }
        );
        return new FingerRom().Score(new(new("finger-rom"), signals));
    }
}
