using CsCheck;
using HandLab.Kinematics.Measures;
using HandLab.Tests.Support;

namespace HandLab.Tests.Kinematics;

public class SmoothnessTests
{
    private static readonly double[] Bell =
    [
        .. Enumerable.Range(-100, 200).Select(step => Math.Exp(-5 * Math.Pow(step / 100.0, 2))),
    ];

    [Fact]
    public void TheReferenceImplementationsVectorIsMatched()
    {
        Assert.Equal(-1.4140313, Smoothness.Sparc(Bell, 100)!.Value, 1e-7);
        Assert.Equal(-5.8163574, Smoothness.Ldlj(Bell, 100)!.Value, 1e-7);
    }

    [Fact]
    public void NeitherDependsOnHowLargeOrHowSlowAMovementIs() =>
        Gen.Select(Gen.Double[0.001, 1000], Gen.Double[30, 200])
            .Check(choice =>
            {
                var scaled = Array.ConvertAll(Bell, speed => speed * choice.Item1);
                Assert.Equal(-1.4140313, Smoothness.Sparc(scaled, choice.Item2)!.Value, 1e-6);
                Assert.Equal(-5.8163574, Smoothness.Ldlj(scaled, choice.Item2)!.Value, 1e-6);
            });

    [Fact]
    public void EachFurtherPushIsLessSmooth()
    {
        double[][] profiles =
        [
            .. Enumerable
                .Range(1, 4)
                .Select(pushes => Enumerable.Repeat(Bell, pushes).SelectMany(bell => bell).ToArray()),
        ];
        Assert.Equal([1, 2, 3, 4], profiles.Select(profile => Smoothness.MovementUnits(profile, 100)));
        Assert.All(profiles.Zip(profiles.Skip(1)), pair =>
            Assert.True(
                Smoothness.Sparc(pair.Second, 100) < Smoothness.Sparc(pair.First, 100)
                    && Smoothness.Ldlj(pair.Second, 100) < Smoothness.Ldlj(pair.First, 100)
            )
        );
    }

    [Theory]
    [InlineData(0.019, 10, 1)]
    [InlineData(0.021, 10, 2)]
    [InlineData(0.021, 14, 1)]
    public void AUnitRisesTwentyMillimetresASecondAndComesNoSoonerThan150Milliseconds(
        double rise,
        double rate,
        int units
    ) => Assert.Equal(units, Smoothness.MovementUnits([0, 0.3, 0.1, 0.1 + rise, 0], rate));

    [Fact]
    public void StillnessHasNoSmoothness() =>
        Assert.Equal((null, null), (Smoothness.Sparc(new double[50], 100), Smoothness.Ldlj(new double[50], 100)));
}
