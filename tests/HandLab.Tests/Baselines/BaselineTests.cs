using HandLab.Benchmarks.Accuracy;
using HandLab.Tests.Support;
using MathNet.Numerics.Distributions;
using Xunit.Sdk;

namespace HandLab.Tests.Baselines;

public sealed class BaselineTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string FilePath => _folder["baselines.csv"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(4.7, 5.4, true)]
    [InlineData(4.7, 5.41, false)]
    [InlineData(4.7, -5.41, false)]
    [InlineData(4.7, 1, true)]
    [InlineData(0, 0.019, true)]
    [InlineData(0, 0.021, false)]
    public void AnErrorMayGrowByFifteenPercentOrByANegligibleAmount(double recorded, double measured, bool passes)
    {
        Renewal().Degrees("mean", recorded);
        Assert.Equal(passes, Passes(() => Check().Degrees("mean", measured)));
    }

    [Theory]
    [InlineData(6.6, 10, true)]
    [InlineData(6.8, 10, false)]
    [InlineData(6.6, 6, false)]
    public void AnErrorMayGrowByItsScatterButNotPastItsTarget(double measured, double target, bool passes)
    {
        Renewal().Degrees("mean", 4.7);
        Assert.Equal(passes, Passes(() => Check().WithScatter(2).Degrees("mean", measured, target)));
    }

    [Theory]
    [InlineData(1, 0.995, true)]
    [InlineData(1, 0.98, false)]
    [InlineData(0.6, 0.55, true)]
    [InlineData(0.6, 0.53, false)]
    [InlineData(0.6, 1, true)]
    public void AShareIsJudgedByWhatItLacks(double recorded, double measured, bool passes)
    {
        Renewal().Share("present", recorded);
        Assert.Equal(passes, Passes(() => Check().Share("present", measured)));
    }

    [Theory]
    [InlineData(0.95, 1, true)]
    [InlineData(0.93, 1, false)]
    [InlineData(1, 2.2, true)]
    [InlineData(1, 2.4, false)]
    public void AWideBoundMayNarrowToItsPromiseButNotWiden(double covered, double width, bool passes)
    {
        Renewal().Bounds(covered: 1, width: 2, coversAtLeast: 0.9);
        Assert.Equal(passes, Passes(() => Check().Bounds(covered, width, coversAtLeast: 0.9)));
    }

    [Fact]
    public void ANarrowBoundMayWidenToWhatItsErrorsNeed()
    {
        Renewal().Bounds(covered: 0.9, width: 0.7, coversAtLeast: 0.9);
        Assert.True(Passes(() => Check().Bounds(covered: 0.95, width: 1, coversAtLeast: 0.9)));
    }

    [Theory]
    [InlineData(0.5, false)]
    [InlineData(1, true)]
    [InlineData(4, false)]
    public void BoundsFarTooWideFailLikeNarrowOnesEvenInARenewal(double factor, bool passes)
    {
        var errors = Normal.Samples(new Random(1), 0, 1).Take(5000).ToArray();
        var bound = 1.96 * factor;
        var covered = errors.Average(error => Math.Abs(error) <= bound ? 1.0 : 0);
        var width = BoundWidth.Of(errors.Select(error => (error, bound)));
        Assert.Equal(factor, width, 0.05 * factor);
        Assert.Equal(passes, Passes(() => Renewal().Bounds(covered, width, coversAtLeast: 0.9)));
    }

    [Fact]
    public void ATargetHoldsWhateverTheFileSays()
    {
        Assert.Contains("misses its target of 11", Failure(() => Renewal().Degrees("mean", 12, atMost: 11)));
        Assert.Contains("misses its target of 11", Failure(() => Check().Degrees("mean", 12, atMost: 11)));
        Assert.Contains("misses its target of 0.9", Failure(() => Renewal().Share("present", 0.8, atLeast: 0.9)));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void WhatIsNotANumberFailsAndIsNeverRecorded(double value)
    {
        Assert.Contains("nothing was measured", Failure(() => Renewal().Degrees("mean", value)));
        Assert.Contains("not a number", Failure(() => Renewal().Degrees("mean", 1, atMost: double.NaN)));
        Assert.False(File.Exists(FilePath));
    }

    [Fact]
    public void AFigureThatIsMissingOrInAnotherUnitFailsAndLeavesTheFileAlone()
    {
        Renewal().Degrees("mean", 1);
        var before = File.ReadAllText(FilePath);
        Assert.Contains("has no baseline", Failure(() => Check().Degrees("worst", 1)));
        Assert.Contains("another unit", Failure(() => Check().Millimetres("mean", 1)));
        Assert.Equal(before, File.ReadAllText(FilePath));
    }

    [Fact]
    public void TwoFiguresCannotShareAName()
    {
        var baseline = Renewal();
        baseline.Degrees("mean", 1);
        Assert.Contains("both named", Failure(() => baseline.Degrees("Mean", 2)));
    }

    [Fact]
    public void ARenewalReplacesWhatItMeasuresKeepsTheRestAndSorts()
    {
        Renewal().Millimetres("position", 2);
        Renewal().Degrees("mean", 1);
        Renewal().Degrees("mean", 4.56789);
        Renewal().Share("found, at 30°", 0.5);
        Assert.Equal(
            [
                "figure,value,unit,kind,data",
                "fingers/left-hand/found-at-30,0.500,ratio,share,rendered",
                "fingers/left-hand/mean,4.568,deg,error,rendered",
                "fingers/left-hand/position,2.000,mm,error,rendered",
            ],
            File.ReadAllLines(FilePath)
        );
    }

    [Fact]
    public void TestsThatRunTogetherLoseNoFigure()
    {
        var baseline = Renewal();
        Parallel.For(0, 40, index => baseline.Degrees($"case {index}", index));
        Assert.Equal(40, File.ReadAllLines(FilePath).Skip(1).Count());
    }

    private static bool Passes(Action check) =>
        Record.Exception(check) switch
        {
            null => true,
            XunitException => false,
            var other => throw other,
        };

    private static string Failure(Action check) => Assert.ThrowsAny<XunitException>(check).Message;

    private Baseline Renewal() => Open(isRenewing: true);

    private Baseline Check() => Open(isRenewing: false);

    private Baseline Open(bool isRenewing) => new(new(FilePath, isRenewing), DataOrigin.Rendered, "Fingers/left hand");
}
