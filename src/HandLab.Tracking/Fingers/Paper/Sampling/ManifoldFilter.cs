using System.Numerics.Tensors;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Paper.Prior;
using MathNet.Numerics.Distributions;

namespace HandLab.Tracking.Fingers.Paper.Sampling;

/// <summary>Section 4.3: sequential Monte Carlo, with the manifolds between the basis postures as its importance function.</summary>
internal sealed class ManifoldFilter(ArticulationPrior prior, int seed) : IArticulationFilter
{
    public const int DefaultRounds = 4;

    private const int Particles = 100;

    // σ₀, as a share of a manifold.
    private const double AlongSd = 0.2;

    // σ₂ and what counts as being at a basis, in the prior's spread.
    private const double DynamicsSd = 0.5,
        NearBasis = 0.5;

    // In a later round each digit moves with this chance, by this share of the step of the round before. A few steps are long,
    // because a digit that was left curled gains nothing from the picture until it is nearly straight.
    private const double MoveChance = 0.4,
        Narrowing = 0.75,
        LeapChance = 0.1,
        LeapSd = 0.8;

    private readonly Manifold[] _manifolds = Manifold.AllOf(prior);
    private readonly double[][] _curlings = [.. Digits.All.Select(prior.Curling)];
    private readonly PostureRange _range = new(prior);
    private readonly double _spread = prior.Spread;
    private readonly Random _random = new(seed);
    private ParticleSet _previous = ParticleSet.At(prior.Bases[0]),
        _current = ParticleSet.At(prior.Bases[0]);

    public int Rounds { get; init; } = DefaultRounds;

    /// <summary>σ₁, in each axis's standard deviations. With one round it must be wider, as nothing else leads off a wrong manifold.</summary>
    private double DiffusionSd => Rounds == 1 ? 0.25 : 0.05;

    public void Start(double[] posture) => _current = ParticleSet.At(prior.ToConfiguration(posture));

    public ParticleSet Update(int round, Func<double[], double> logLikelihoodOfPosture)
    {
        if (round == 0)
            _previous = _current;
        var (points, postures, logWeights) = (
            _current.Resample(Particles, _random),
            new double[Particles][],
            new double[Particles]
        );
        for (var particle = 0; particle < Particles; particle++)
        {
            // The estimate so far is always a candidate, as eq. 18 needs. It gets the density of an average draw.
            var (point, logProposal) =
                particle == 0 ? (_current.Mean(), -ArticulationPrior.Dimensions / 2.0)
                : round == 0 ? DrawFromManifold(points[particle])
                : DrawNearby(points[particle], AlongSd * Math.Pow(Narrowing, round - 1));
            var posture = postures[particle] = _range.Clamp(prior.ToPosture(point));
            points[particle] = prior.ToConfiguration(posture);

            // Eq. 12.
            logWeights[particle] =
                _previous.LogDensityAfterWalk(points[particle], DynamicsSd * _spread)
                - logProposal
                + logLikelihoodOfPosture(posture);
        }

        _current = ParticleSet.FromLogWeights(points, logWeights);
        return _current with { Points = postures };
    }

    /// <summary>Eq. 8 to 10, and the logarithm of g in eq. 11.</summary>
    private (double[] Point, double LogDensity) DrawFromManifold(double[] parent)
    {
        var (manifold, step) = (ChooseManifold(parent), Normal.Sample(_random, 0, 1));
        var (point, logDensity) = Diffuse(
            manifold.At(Math.Clamp(manifold.Project(parent).Share + AlongSd * step, 0, 1))
        );
        return (point, logDensity - step * step / 2);
    }

    /// <summary>Fig. 6: the nearest one or, from a basis, any that leaves it.</summary>
    private Manifold ChooseManifold(double[] parent)
    {
        var basis = prior.Bases.MinBy(basis => TensorPrimitives.Distance<double>(basis, parent))!;
        return TensorPrimitives.Distance<double>(basis, parent) < NearBasis * _spread
            ? new(basis, prior.Bases.Where(other => other != basis).ElementAt(_random.Next(prior.Bases.Length - 1)))
            : _manifolds.MinBy(manifold => manifold.Project(parent).DistanceSquared)!;
    }

    /// <summary>
    /// Steps parallel to the manifolds on which one digit moves alone. Digits are never quite in step, and a particle that is
    /// always put back on its nearest manifold cannot leave a wrong one. The steps are symmetric, and are left out of g.
    /// </summary>
    private (double[] Point, double LogDensity) DrawNearby(double[] parent, double sd)
    {
        double[] point = [.. parent];
        foreach (var curling in _curlings.Where(_ => _random.NextDouble() < MoveChance))
        {
            TensorPrimitives.MultiplyAdd<double>(
                curling,
                Normal.Sample(_random, 0, _random.NextDouble() < LeapChance ? LeapSd : sd),
                point,
                point
            );
        }

        return Diffuse(point);
    }

    private (double[] Point, double LogDensity) Diffuse(double[] centre)
    {
        var noise = new double[centre.Length];
        Normal.Samples(_random, noise, 0, 1);
        return (
            [.. centre.Select((value, axis) => value + DiffusionSd * prior.Sds[axis] * noise[axis])],
            -TensorPrimitives.SumOfSquares<double>(noise) / 2
        );
    }
}
