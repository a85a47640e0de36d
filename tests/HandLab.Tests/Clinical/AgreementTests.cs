using HandLab.Clinical.Agreement;
using HandLab.Kinematics.Measures;
using HandLab.Recordings;
using MathNet.Numerics.Distributions;

namespace HandLab.Tests.Clinical;

public class AgreementTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3.217)]
    [InlineData(-4.5)]
    [InlineData(1_700_000_000.25)]
    public void TheOffsetAndAKnownErrorAreRecovered(double offset)
    {
        var random = new Random(7);
        var report = AgreementReport.Of(
            Recorded(30, 5, 35, time =>
                time is > 12 and < 14 ? double.NaN : Movement(time) + Normal.Sample(random, 3, 2)
            ),
            Recorded(120, offset, offset + 32, time => Movement(time - offset)),
            null
        );
        var angle = Assert.Single(report.Angles);
        Assert.Equal(offset, report.OffsetSeconds, 0.006);
        Assert.Equal(3, angle.Bias, 0.2);
        Assert.Equal(Math.Sqrt(13), angle.Rms, 0.2);
        Assert.Equal(2 * 1.96 * 2, angle.UpperLimit - angle.LowerLimit, 0.4);
        Assert.Equal(
            0.95,
            angle.Pairs.Average(pair =>
                pair.Value - pair.Reference is var difference
                && difference > angle.LowerLimit
                && difference < angle.UpperLimit
                    ? 1
                    : 0
            ),
            0.02
        );
        Assert.Empty(report.Notes);
    }

    [Fact]
    public void AnEvenlyRepeatedMovementIsCalledAmbiguous() =>
        Assert.Contains(
            "another offset",
            Assert.Single(
                AgreementReport
                    .Of(
                        Recorded(30, 0, 20, time => 40 * Math.Sin(3 * time)),
                        Recorded(100, 0, 20, time => 40 * Math.Sin(3 * time + 1)),
                        null
                    )
                    .Notes
            )
        );

    [Fact]
    public void AnotherMovementIsRefusedUnlessTheOffsetIsGiven()
    {
        var (own, other) = (Recorded(30, 0, 30, Movement), Recorded(100, 0, 30, time => 30 * Math.Sin(9 * time)));
        Assert.Contains(
            "not show the same movement",
            Assert.Throws<BadInputException>(() => AgreementReport.Of(own, other, null)).Message
        );
        Assert.True(AgreementReport.Of(own, other, 0).Angles[0].Rms > 20);
    }

    [Fact]
    public void AReferenceWithTheOppositeSignIsPointedOut() =>
        Assert.Contains(
            "opposite way",
            Assert.Single(
                AgreementReport
                    .Of(Recorded(30, 0, 30, Movement), Recorded(100, 0, 30, time => -Movement(time)), 0)
                    .Notes
            )
        );

    [Fact]
    public void AReferenceInRadiansOrWithAnEmptyColumnIsPointedOut()
    {
        var (own, other) = (
            Recorded(30, 0, 30, Movement),
            Recorded(100, 0, 30, time => double.DegreesToRadians(Movement(time)))
        );
        (own["deviation"], other["deviation"]) = (own["flexion"], Recorded(100, 0, 30, _ => double.NaN)["flexion"]);
        Assert.Collection(
            AgreementReport.Of(own, other, 0).Notes,
            note => Assert.StartsWith("deviation has too few", note),
            note => Assert.Contains("in degrees", note)
        );
    }

    [Theory]
    [InlineData(30, 0)]
    [InlineData(30, 1)]
    [InlineData(500, 2)]
    public void APlottedLineBreaksWhereValuesAreMissing(double rate, int gaps)
    {
        var own = Recorded(rate, 0, 30, time =>
            time % 10 is > 4 and < 7 && time < 10 * gaps ? double.NaN : Movement(time)
        );
        Assert.Equal(
            gaps,
            AgreementReport
                .Of(own, Recorded(100, 0, 30, Movement), 0)
                .Angles[0]
                .PairsWithGaps()
                .Count(pair => pair is null)
        );
    }

    private static double Movement(double time) => 30 * Math.Sin(0.04 * time * time + time) + 15 * Math.Sin(0.7 * time);

    private static Dictionary<string, Trace> Recorded(
        double rate,
        double from,
        double until,
        Func<double, double> degrees
    ) =>
        new()
        {
            ["flexion"] = Trace.Of(
                Enumerable
                    .Range(0, (int)((until - from) * rate))
                    .Select(frame => (from + frame / rate, degrees(from + frame / rate)))
            ),
        };
}
