using CsCheck;
using HandLab.Kinematics.Measures;
using HandLab.Tests.Support;
using MathNet.Numerics.Distributions;

namespace HandLab.Tests.Kinematics;

public class RhythmTests
{
    private const double Least = 10;

    [Fact]
    public void CyclesAreCountedAtAnyRateFrameRateAndNoiseEvenAsTheyFade() =>
        Gen.Select(
                Gen.Double[0.7, 5],
                Gen.Int[3, 25],
                Gen.Int[1, 2].Select(times => 30.0 * times),
                Gen.Double[0.3, 1],
                Gen.Int[0, 1000]
            )
            .Check(choice =>
            {
                var (hertz, count, frameRate, lastSize, seed) = choice;
                var random = new Random(seed);
                var rhythm = Rhythm.Of(
                    [
                        Sampled(
                            2 + count / hertz,
                            time =>
                                Wave(time, hertz, count)
                                    * double.Lerp(1, lastSize, Math.Clamp((time - 1) * hertz / count, 0, 1))
                                + Normal.Sample(random, 0, 1),
                            frameRate
                        ),
                    ],
                    Least
                );
                Assert.Equal((count, 0, false), (rhythm.Cycles.Count, rhythm.Halts.Count, rhythm.WasInterrupted));
                Assert.Equal(hertz, 1 / rhythm.UsualSeconds!.Value, 0.05 * hertz);
            });

    [Fact]
    public void NoiseAloneHasNoCycles() =>
        Gen.Select(Gen.Int[0, 1000], Gen.Double[0, 2])
            .Check(choice =>
            {
                var random = new Random(choice.Item1);
                Assert.Empty(Rhythm.Of([Sampled(3, _ => Normal.Sample(random, 50, choice.Item2))], Least).Cycles);
            });

    [Fact]
    public void APauseIsAHalt()
    {
        var rhythm = Rhythm.Of([Sampled(9, time => Wave(time, 2, 5) + Wave(time - 3.5, 2, 5))], Least);
        var (from, until) = Assert.Single(rhythm.Halts);
        Assert.Equal(10, rhythm.Cycles.Count);
        Assert.True(from is > 3.3 and < 3.5 && until is > 4.5 and < 4.7, $"{from} to {until}");
    }

    [Fact]
    public void LostTrackingIsNeverAHaltAndNeverAddsCycles() =>
        Gen.Select(Gen.Double[1, 4], Gen.Double[1.5, 5], Gen.Double[0.02, 2.5], Gen.Bool)
            .Check(choice =>
            {
                var (hertz, from, seconds, dropsFrames) = choice;
                var count = (int)(8 * hertz);
                var whole = Sampled(10, time =>
                    time > from && time < from + seconds ? double.NaN : Wave(time, hertz, count)
                );
                var rhythm = Rhythm.Of(
                    [
                        dropsFrames
                            ? Trace.Of(whole.Times.Zip(whole.Values).Where(point => !double.IsNaN(point.Second)))
                            : whole,
                    ],
                    Least
                );
                Assert.Empty(rhythm.Halts);
                Assert.True(
                    rhythm.Cycles.Count == count || (rhythm.Cycles.Count < count && rhythm.WasInterrupted),
                    $"{rhythm.Cycles.Count} of {count}"
                );
            });

    [Fact]
    public void SpikesAtEachClosingAreNoCyclesAndAreOwnedUpTo()
    {
        var rhythm = Rhythm.Of(
            [Sampled(7, time => Wave(time, 2, 10) is var opening && opening > 97 ? 45 : opening, 60)],
            Least
        );
        Assert.Equal((10, true), (rhythm.Cycles.Count, rhythm.WasRough));
    }

    private static double Wave(double time, double hertz, int count) =>
        50 - 50 * Math.Cos(Math.Tau * Math.Clamp((time - 1) * hertz, 0, count));

    private static Trace Sampled(double seconds, Func<double, double> value, double rate = 30) =>
        Trace.Of(Enumerable.Range(0, (int)(seconds * rate)).Select(frame => (frame / rate, value(frame / rate))));
}
