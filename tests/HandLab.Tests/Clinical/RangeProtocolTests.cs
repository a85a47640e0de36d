using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using static HandLab.Tests.Clinical.Scripted;

namespace HandLab.Tests.Clinical;

public class RangeProtocolTests
{
    private static readonly AssessmentPlan Wrist = new("wrist-rom"),
        Fingers = new("finger-rom");

    [Theory]
    [InlineData(-70, 80, "70-0-80")]
    [InlineData(20, 90, "0-20-90")]
    [InlineData(-40, -10, "40-10-0")]
    [InlineData(30, 30, "0-30-30")]
    public void NeutralZeroNotation(double least, double most, string written) =>
        Assert.Equal(
            written,
            Assert
                .Single(
                    Wrist.Definition.Interpret(
                        Score(Wrist, Holds("wrist_flexion", least, most)).Findings,
                        isPassive: false
                    )
                )
                .Value
        );

    [Theory]
    [InlineData(-50, "extension is enough")]
    [InlineData(-41, "extension is too close to that, for its uncertainty, to tell")]
    [InlineData(-25, "extension is 15° short")]
    public void FunctionalRangeIsJudgedOnlyBeyondTheUncertainty(double least, string remark) =>
        Assert.Contains(
            remark,
            Wrist
                .Definition.Interpret(Score(Wrist, Holds("wrist_flexion", 0, least, 60)).Findings, isPassive: false)
                .Single()
                .Remark
        );

    [Fact]
    public void ARangeComesFromHeldValuesAndNotFromASpike() =>
        Assert.Equal(
            40,
            Score(Wrist, Signal("wrist_flexion", 3, time => time is > 1.5 and < 1.56 ? 90
                        : time > 1 ? 40
                        : 0))
                .Get("wrist_flexion")
                .Value
        );

    [Fact]
    public void WhatIsLeftOutDoesNotCountAndIsNotLostTracking()
    {
        var flexion = Holds("wrist_flexion", 0, 70, 50, 0, -60, -30);
        var card = Score(Wrist with { Excluded = [new(0.9, 2.2)], Trim = new(0, 3.9) }, flexion);
        Assert.Equal(
            (50, false, 0),
            (card.Get("wrist_flexion").Value, card.Get("wrist_flexion").IsLowerBound, card.Get("wrist_extension").Value)
        );
        Assert.True(Score(Wrist, Holds("wrist_flexion", 0, double.NaN, 50, 0)).Get("wrist_flexion").IsLowerBound);
    }

    [Fact]
    public void AForearmThatGravitySaysWasNotThumbUpKeepsOnlyItsArc()
    {
        var card = Wrist.Definition.Score(
            new(Wrist, [Holds("forearm_pronation", 0, 10, -100), Holds("wrist_flexion", 0, 40)]) { StartingRoll = 85 }
        );
        Assert.Equal([false, false, true, true], card.Findings.Select(finding => finding.IsZeroDoubtful));
        Assert.Equal("110° in all", Wrist.Definition.Interpret(card.Findings, isPassive: false).Last().Value);
    }

    [Fact]
    public void TotalMotionAndStricklandFollowTheWorkedExample()
    {
        var card = Score(
            Fingers,
            Holds("ring_mcp_flexion", 0, 80),
            Holds("ring_pip_flexion", 15, 90),
            Holds("ring_dip_flexion", 5, 50)
        );
        Assert.Equal(
            (200, 20, 68.6),
            (
                card.Get("ring_total_motion").Value,
                card.Get("ring_extension_deficit").Value,
                card.Get("ring_strickland").Value
            )
        );
        var remark = Fingers.Definition.Interpret(card.Findings, isPassive: false).Single().Remark!.Replace(" %", "%");
        Assert.StartsWith("77% of 260° (ASSH). Strickland: 69%, fair (fair to good", remark);
        Assert.EndsWith($"may be off by {Math.Ceiling(card.Get("ring_total_motion").Uncertainty!.Value)}°.", remark);
    }

    [Fact]
    public void TotalMotionIsOfOneInstantAndHyperextensionAddsNothing()
    {
        // Open with the MCP stretched back, a hook, then a table-top: never a whole fist.
        var card = Score(
            Fingers,
            Holds("index_mcp_flexion", -30, 0, 80),
            Holds("index_pip_flexion", 20, 90, 20),
            Holds("index_dip_flexion", 0, 60, 0)
        );
        Assert.Equal(150 - 20, card.Get("index_total_motion").Value);
    }

    [Theory]
    [InlineData("mcp", 0)]
    [InlineData("dip", 0)]
    [InlineData("pip", 3)]
    public void AJointThatWasUnseenAtOneEndOfTheFingersMovementMakesBoundsAndNoStiffFinger(string hidden, int second)
    {
        double[] shares = second == 0 ? [0, 0.8, 1, 0.9] : [0.1, 0, 0.2, 1];
        Signal Joint(string name, double most) =>
            Holds(
                $"little_{name}_flexion",
                [.. shares.Select((share, at) => name == hidden && at == second ? double.NaN : share * most)]
            );
        var card = Score(Fingers, Joint("mcp", 90), Joint("pip", 100), Joint("dip", 60));
        var (unseen, seen) = second == 0 ? ("extension", "flexion") : ("flexion", "extension");
        Assert.True(card.Get("little_total_motion").IsLowerBound && card.Get($"little_{hidden}_{unseen}").IsLowerBound);
        Assert.Equal(
            (false, second == 0),
            (card.Get($"little_{hidden}_{seen}").IsLowerBound, card.Get("little_extension_deficit").IsLowerBound)
        );
        Assert.DoesNotContain("poor", Fingers.Definition.Interpret(card.Findings, isPassive: false).Single().Remark);
    }

    [Fact]
    public void PassiveMotionHasNoStricklandGrade() =>
        Assert.DoesNotContain(
            Score(
                Fingers with
                {
                    IsPassive = true,
                },
                Holds("ring_mcp_flexion", 0, 80),
                Holds("ring_pip_flexion", 0, 90),
                Holds("ring_dip_flexion", 0, 50)
            ).Findings,
            finding => finding.Kind.Measure == "strickland"
        );

    [Theory]
    [InlineData(84.5, "excellent")]
    [InlineData(84.4, "good")]
    [InlineData(70, "good")]
    [InlineData(69.4, "fair")]
    [InlineData(50, "fair")]
    [InlineData(49.4, "poor")]
    public void StricklandsBands(double percent, string grade) => Assert.Equal(grade, FingerRom.Grade(percent));

    [Fact]
    public void OppositionNamesOnlyAGapBeyondItsUncertainty()
    {
        var plan = new AssessmentPlan("thumb");
        var card = Score(
            plan,
            Signal("thumb_to_index", 2, time => time < 1 ? 80 : 6, Units.Millimetres, sd: 5),
            Signal("thumb_to_little", 2, time => time < 1 ? 90 : 30, Units.Millimetres, sd: 5)
        );
        Assert.Equal(
            "Short of the little by 30 mm",
            plan.Definition.Interpret(card.Findings, isPassive: false).Single().Value
        );
    }
}
