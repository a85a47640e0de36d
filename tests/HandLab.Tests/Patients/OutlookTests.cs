using HandLab.Clinical.Measures;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Server.Assessments;
using HandLab.Server.History;

namespace HandLab.Tests.Patients;

public class OutlookTests
{
    [Theory]
    [InlineData(-1, "Worse")]
    [InlineData(0, "Mixed")]
    [InlineData(1, "Worse")]
    [InlineData(2, "Mixed")]
    [InlineData(3, "Worse")]
    public void NoLaterValueOfAnotherKindHidesALoss(int kind, string answer)
    {
        MeasurementView Other(MeasurementView value) =>
            kind switch
            {
                0 => value with { IsPassive = true },
                1 => value with { Source = SourceKind.Simulator },
                3 => value with { Source = SourceKind.Replay },
                _ => value with { Method = "stickers" },
            };

        var outlook = Of([
            Flexion(0, 60),
            Flexion(78, 20),
            .. kind < 0 ? [] : new[] { Other(Flexion(0, 40)), Other(Flexion(79, 70)) },
        ]);
        Assert.Equal(answer, outlook.Answer);
        Assert.Contains("Worse beyond error: Wrist flexion, since", outlook.Detail);
    }

    [Fact]
    public void ARelapseIsNotGettingBetterWhetherSuddenOrSlow()
    {
        Assert.Equal("Mixed", Of(Flexion(0, 20), Flexion(34, 75), Flexion(48, 42)).Answer);
        Assert.Equal("Mixed", Of(Flexion(0, 20), Flexion(34, 75), Flexion(41, 60), Flexion(48, 45)).Answer);
        Assert.Equal("Getting better", Of(Flexion(0, 20), Flexion(34, 75), Flexion(48, 65)).Answer);
    }

    [Fact]
    public void NeitherAnOldGainNorOneDaysReadingsMeanGettingBetter()
    {
        Assert.Equal(
            "Better, but stalled",
            Of(
                Typed("grip", "strength", 0, 10),
                Typed("grip", "strength", 18, 20),
                Flexion(0, 50),
                Flexion(139, 45)
            ).Answer
        );
        Assert.Equal(
            "Too early to tell",
            Of(Typed("grip", "strength", 0, 20), Typed("grip", "strength", 0, 26)).Answer
        );
        Assert.Equal(
            "Too early to tell",
            Of(Typed("grip", "strength", 0, 26), Typed("grip", "strength", 0, 20)).Answer
        );
    }

    [Fact]
    public void AFirstVisitThatGaveOnlyABoundDoesNotBlockEveryVerdict()
    {
        var bound = Flexion(0, 20) with { IsLowerBound = true };
        Assert.Equal(
            ["Too early to tell", "Getting better"],
            [Of(bound, Flexion(7, 60)).Answer, Of(bound, Flexion(7, 40), Flexion(14, 70)).Answer]
        );
    }

    [Fact]
    public void AGoalIsForActiveMotion() =>
        Assert.Equal(
            [60, null],
            Trend
                .Of(
                    [Flexion(0, 20), Flexion(0, 50) with { IsPassive = true }],
                    Side.Right,
                    [new(Side.Right, "wrist", "flexion", 60)]
                )
                .Select(trend => trend.Goal)
        );

    [Theory]
    [InlineData("fugl_meyer", "upper_extremity", 66, false)]
    [InlineData("fugl_meyer", "upper_extremity", 40, true)]
    [InlineData("quickdash", "score", 0, false)]
    public void APerfectScoreIsNoStall(string joint, string measure, double score, bool isStalled) =>
        Assert.Equal(
            isStalled,
            Of(Typed(joint, measure, 0, score), Typed(joint, measure, 35, score)).Detail.Contains("Hardly any gain")
        );

    [Theory]
    [InlineData(false, "1 of 1")]
    [InlineData(true, "2 of 2")]
    public void SimulatedVisitsCountBesideOthersOnlyForAnInventedPatient(bool isDemo, string counted)
    {
        MeasurementView[] values =
        [
            Typed("grip", "strength", 0, 10),
            Flexion(0, 20) with
            {
                Source = SourceKind.Simulator,
            },
            Typed("grip", "strength", 9, 20),
            Flexion(9, 60) with
            {
                Source = SourceKind.Simulator,
            },
        ];
        Assert.Contains(counted, Outlook.Of(Trend.Of(values, Side.Right, []), isDemo).Detail);
    }

    private static Outlook Of(params MeasurementView[] values) =>
        Outlook.Of(Trend.Of(values.OrderBy(value => value.MeasuredAt), Side.Right, []), isDemo: false);

    private static MeasurementView Flexion(int day, double degrees) => Typed("wrist", "flexion", day, degrees);

    private static MeasurementView Typed(string joint, string measure, int day, double value) =>
        new(
            Guid.NewGuid(),
            Side.Right,
            joint,
            measure,
            value,
            "",
            null,
            Change.TypedMethod,
            1,
            SourceKind.Typed,
            new DateTimeOffset(2026, 1, 1, 12, 0, 0, default).AddDays(day),
            0,
            false,
            false
        );
}
