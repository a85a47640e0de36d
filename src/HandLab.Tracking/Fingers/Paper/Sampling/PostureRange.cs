using System.Numerics.Tensors;
using HandLab.Tracking.Fingers.Paper.Prior;

namespace HandLab.Tracking.Fingers.Paper.Sampling;

/// <summary>
/// The static constraints of section 4.2: each joint's range among a prior's bases, and a little more. From the front, a finger
/// bent backwards looks like one bent forwards, so the anatomical limits alone are too wide.
/// </summary>
internal sealed class PostureRange(ArticulationPrior prior)
{
    private const double RadiansBelow = 0.06,
        RadiansAbove = 0.15;

    private readonly double[] _lowest = Bound(prior, angles => angles.Min() - RadiansBelow),
        _highest = Bound(prior, angles => angles.Max() + RadiansAbove);

    public double[] Clamp(double[] posture)
    {
        var clamped = new double[posture.Length];
        TensorPrimitives.Clamp<double>(posture, _lowest, _highest, clamped);
        return clamped;
    }

    private static double[] Bound(ArticulationPrior prior, Func<IEnumerable<double>, double> pick) =>
        [
            .. Enumerable
                .Range(0, FreeAngles.Count)
                .Select(angle => pick(prior.Bases.Select(basis => prior.ToPosture(basis)[angle]))),
        ];
}
