using HandLab.Recordings.Streams;

namespace HandLab.Tests.Recordings;

public class StreamClockTests
{
    [Theory]
    [InlineData(0.2)]
    [InlineData(0.49)]
    [InlineData(-1e6)]
    [InlineData(1e6)]
    public void OneWildTimestampCostsOneReading(double wild)
    {
        double[] times = [.. Steady(0, 50), wild, .. Steady(0.51, 50)];
        Assert.Equal(
            times.Select((time, index) => index == 50 ? default(double?) : time),
            times.Select(new StreamClock().Admit)
        );
    }

    [Fact]
    public void ARealPauseIsBelievedFromItsSecondReadingAndIsNoFault()
    {
        var clock = new StreamClock();
        Assert.Equal(
            (99, 0),
            (
                Steady(0, 50).Concat(Steady(30, 50)).Select(clock.Admit).Count(time => time is not null),
                clock.BadTimestamps
            )
        );
    }

    [Fact]
    public void ARestartedClockGoesOnAfterAGap()
    {
        var admitted = Steady(500, 50).Concat(Steady(0, 50)).Select(new StreamClock().Admit).OfType<double>().ToArray();
        Assert.Equal(90, admitted.Length);
        Assert.Equal(admitted.Order(), admitted);
    }

    private static IEnumerable<double> Steady(double start, int count) =>
        Enumerable.Range(0, count).Select(index => start + index / 100.0);
}
