using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Paper.Prior;
using HandLab.Tracking.Fingers.Paper.Sampling;
using MathNet.Numerics.Distributions;

namespace HandLab.Benchmarks.Accuracy.FingerPaper;

/// <summary>The baselines of section 7.2, which know no manifolds: random search about the last best hypothesis, and CONDENSATION. They get the same joint ranges as the paper's filter.</summary>
/// <param name="space">Null searches 20 joint angles: all but the thumb's twist.</param>
/// <param name="keepsBestOnly">True for random search.</param>
internal sealed class PlainSearch(ArticulationPrior? space, bool keepsBestOnly, int samples, int seed)
    : IArticulationFilter
{
    // The paper's 5° for each joint. In seven dimensions, the same length of step.
    private readonly double _sd =
        double.DegreesToRadians(5) * (space is null ? 1 : Math.Sqrt(20.0 / ArticulationPrior.Dimensions));
    private readonly PostureRange _range = new(ArticulationPrior.Shipped);
    private readonly Random _random = new(seed);
    private ParticleSet _particles = ParticleSet.At([]);

    public int Rounds { get; init; } = 1;

    public void Start(double[] posture) => _particles = ParticleSet.At(FromPosture(posture));

    public ParticleSet Update(int round, Func<double[], double> logLikelihoodOfPosture)
    {
        var held = space is null ? Articulation.Twist(Digit.Thumb) : -1;
        double[][] points =
        [
            .. _particles
                .Resample(samples, _random)
                .Select(parent =>
                    parent.Select((value, axis) => axis == held ? value : Normal.Sample(_random, value, _sd)).ToArray()
                )
                .Select(point => FromPosture(_range.Clamp(ToPosture(point)))),
        ];
        double[] scores = [.. points.Select(point => logLikelihoodOfPosture(ToPosture(point)))];
        _particles = keepsBestOnly
            ? ParticleSet.At(points[Array.IndexOf(scores, scores.Max())])
            : ParticleSet.FromLogWeights(points, scores);
        return _particles with { Points = [.. _particles.Points.Select(ToPosture)] };
    }

    private double[] FromPosture(double[] posture) => space?.ToConfiguration(posture) ?? posture;

    private double[] ToPosture(double[] point) => space?.ToPosture(point) ?? point;
}
