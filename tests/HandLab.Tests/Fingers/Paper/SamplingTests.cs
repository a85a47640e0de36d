using HandLab.Tests.Baselines;
using HandLab.Tracking.Fingers.Paper.Prior;
using HandLab.Tracking.Fingers.Paper.Sampling;

namespace HandLab.Tests.Fingers.Paper;

public class SamplingTests
{
    private static readonly ArticulationPrior Prior = ArticulationPrior.Shipped;

    [Fact]
    public void ProjectionFindsWhatASearchAlongTheManifoldFinds()
    {
        var (random, manifolds) = (new Random(1), Manifold.AllOf(Prior));
        Assert.Equal(28 * 27 / 2, manifolds.Length);
        foreach (var manifold in manifolds)
        {
            double[] point = [.. Prior.Sds.Select(sd => 4 * sd * (random.NextDouble() - 0.5))];
            var (share, distanceSquared) = manifold.Project(point);
            Assert.Equal(
                Enumerable.Range(0, 201).MinBy(step => Apart(manifold.At(step / 200.0), point)) / 200.0,
                share,
                0.003
            );
            Assert.Equal(Apart(manifold.At(share), point), distanceSquared, 1e-9);
        }
    }

    [Fact]
    public void ResamplingDrawsEachParticleInProportion()
    {
        var set = ParticleSet.FromLogWeights(
            [
                [0],
                [1],
                [2],
                [3],
            ],
            [Math.Log(5) - 900, double.NegativeInfinity, Math.Log(3) - 900, Math.Log(2) - 900]
        );
        var drawn = set.Resample(100, new(1));
        Assert.Equal([50, 0, 30, 20], set.Points.Select(point => drawn.Count(other => other == point)));
        Assert.Equal(1.2, set.Mean()[0], 1e-9);
    }

    [Fact]
    public void ThePredictionIsAMixtureOfGaussians() =>
        Assert.Equal(
            Math.Log(0.25 * Math.Exp(-2) + 0.75 * Math.Exp(-0.5)),
            new ParticleSet(
                [
                    [0],
                    [3],
                ],
                [0.25, 0.75]
            ).LogDensityAfterWalk([2], 1),
            1e-12
        );

    [Theory]
    [InlineData(1, 0.35)]
    [InlineData(ManifoldFilter.DefaultRounds, 0.15)]
    public void AHundredParticlesFollowAHandThatCloses(int rounds, double tolerance)
    {
        var (filter, closing, errors) = (
            new ManifoldFilter(Prior, 1) { Rounds = rounds },
            new Manifold(Prior.Bases[^1], Prior.Bases[0]),
            new List<double>()
        );
        filter.Start(Prior.ToPosture(closing.At(0)));
        for (var frame = 1; frame <= 15; frame++)
        {
            var truth = Prior.ToPosture(closing.At(frame / 15.0));
            var sets = Enumerable
                .Range(0, rounds)
                .Select(round => filter.Update(round, posture => -200 * Apart(posture, truth)))
                .ToArray();
            Assert.Equal(100, sets[^1].Points.Length);
            errors.Add(Math.Sqrt(Apart(sets[^1].Mean(), truth)));
        }

        // The hand itself moves by 0.33 in each frame.
        Baseline
            .Simulated($"papers/fingers/particles in {rounds} rounds")
            .Degrees("posture", double.RadiansToDegrees(errors.Average()), atMost: double.RadiansToDegrees(tolerance));
    }

    private static double Apart(double[] a, double[] b) => a.Zip(b, (x, y) => (x - y) * (x - y)).Sum();
}
