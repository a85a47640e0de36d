using HandLab.Tracking.Fingers.Paper.Prior;

namespace HandLab.Tracking.Fingers.Paper.Sampling;

/// <summary>Eq. 6: the configurations between two bases. The share s is 1 at the first and 0 at the second.</summary>
internal sealed class Manifold(double[] first, double[] second)
{
    private readonly double[] _along = [.. first.Zip(second, (a, b) => a - b)];
    private readonly double _lengthSquared = first.Zip(second, (a, b) => (a - b) * (a - b)).Sum();

    /// <summary>Eq. 7.</summary>
    public static Manifold[] AllOf(ArticulationPrior prior) =>
        [
            .. prior.Bases.SelectMany(
                (first, index) => prior.Bases.Skip(index + 1).Select(second => new Manifold(first, second))
            ),
        ];

    /// <summary>Eq. 9.</summary>
    public double[] At(double share) => [.. second.Select((value, axis) => value + share * _along[axis])];

    /// <summary>The nearest point. The paper prints the norm in this denominator, where its square belongs.</summary>
    public (double Share, double DistanceSquared) Project(double[] configuration)
    {
        var (dot, squared) = (0.0, 0.0);
        for (var axis = 0; axis < _along.Length; axis++)
        {
            var offset = configuration[axis] - second[axis];
            (dot, squared) = (dot + offset * _along[axis], squared + offset * offset);
        }

        var share = _lengthSquared > 0 ? Math.Clamp(dot / _lengthSquared, 0, 1) : 0;
        return (share, squared - share * (2 * dot - share * _lengthSquared));
    }
}
