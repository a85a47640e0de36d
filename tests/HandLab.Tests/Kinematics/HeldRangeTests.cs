using HandLab.Kinematics.Measures;

namespace HandLab.Tests.Kinematics;

public class HeldRangeTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(30)]
    [InlineData(200)]
    public void FindsHeldValuesAndIgnoresSpikes(int rate)
    {
        var range = Run(rate, time => Math.Abs(time - 0.5) < 1e-6 ? 170
            : time is > 1 and < 1.5 ? 40
            : time is > 2 and < 2.5 ? -25
            : 0);
        Assert.Equal((40, -25), (range.Maximum!.Value.Estimate.Value, range.Minimum!.Value.Estimate.Value));
        Assert.InRange(range.Maximum.Value.Time, 1, 1.5);
        Assert.False(range.Maximum.Value.MayBeFurther);
    }

    [Fact]
    public void AnEndAtWhichTrackingWasLostIsOnlyALowerBound()
    {
        var range = Run(30, time => 80 * Math.Sin(time * 2) is var angle && angle > 60 ? null : angle);
        Assert.True(range.Maximum!.Value.MayBeFurther);
        Assert.False(range.Minimum!.Value.MayBeFurther);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void SoIsTheInnerEndOfARangeThatNeverReachesZero(int sign)
    {
        var range = Run(30, time => 50 + 30 * Math.Cos(time * 2) is var angle && angle < 30 ? null : sign * angle);
        Assert.Equal((sign > 0, sign < 0), (range.Minimum!.Value.MayBeFurther, range.Maximum!.Value.MayBeFurther));
    }

    [Fact]
    public void TooLittleDataGivesNoRange() => Assert.Null(Run(30, time => time < 0.1 ? 5 : null).Maximum);

    private static HeldRange Run(int rate, Func<double, double?> signal)
    {
        var range = new HeldRange(nearEnd: 5);
        foreach (var time in Enumerable.Range(0, 3 * rate).Select(index => (double)index / rate))
            range.Add(time, signal(time) is { } value ? new(value, 1) : null);
        return range;
    }
}
