using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Anatomy.Clusters;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Anatomy.Fitting;

/// <summary>
/// The bias and the uncertainty of a converged fit. A posture for each frame absorbs some noise, which biases the model and passes for
/// informative movement, however many frames there are. Both effects are measured by fitting the model's own markers with fresh noise.
/// </summary>
internal sealed class FitErrors
{
    private const int Blocks = 20,
        NoisePairs = 2;

    /// <summary>
    /// Skin moves with the joints, so it repeats instead of averaging out, and the part that mimics a joint cannot be seen. That part is
    /// taken to be this many times the part that can, and likewise for play in a hinge. Set on the simulated rigs of
    /// docs/accuracy.md.
    /// </summary>
    private const double HiddenSkinRatio = 1.1,
        PlayRatio = 0.1;

    private readonly ChainFit _fit;
    private readonly MarkerChain _chain;
    private readonly ModelEquations[] _blocks;
    private readonly ModelEquations _whole;

    /// <summary>The information net of what noise adds, and the pull of noise alone.</summary>
    private readonly ModelEquations _net;

    public FitErrors(ChainFit fit, MarkerChain chain)
    {
        (_fit, _chain) = (fit, chain);
        _blocks =
        [
            .. Enumerable
                .Range(0, Blocks)
                .Select(block =>
                    fit.Equations((block * fit.Frames.Length / Blocks)..((block + 1) * fit.Frames.Length / Blocks))
                ),
        ];
        _whole = _blocks.Aggregate((a, b) => a + b);

        // Each draw of noise is used with both signs, which cancels its first-order effect.
        var noisier = Enumerable
            .Range(0, NoisePairs)
            .Select(seed => WithFreshNoise(seed, chain.Noise) + WithFreshNoise(seed, -chain.Noise))
            .Aggregate((a, b) => a + b);
        _net = new(2 * _whole.Information - noisier.Information / (2 * NoisePairs), noisier.Pull / (2 * NoisePairs));
    }

    public ChainModel UnbiasedModel() => _fit.Model.Plus(-_net.Step());

    /// <summary>Half of the 95% interval of a measure of the model.</summary>
    public double Margin(Func<ChainModel, double> measure)
    {
        const double nudge = 1e-6;
        double Nudged(int index, double by) =>
            measure(_fit.Model.Plus(Vector<double>.Build.Dense(_fit.Model.Size, other => other == index ? by : 0)));
        var slope = Vector<double>.Build.Dense(_fit.Model.Size, index =>
            (Nudged(index, nudge) - Nudged(index, -nudge)) / (2 * nudge)
        );
        var influence = (_net with { Pull = slope }).Step();
        if (!(slope.DotProduct(influence) > 0))
            return double.PositiveInfinity;

        // The measure's variance for each unit of variance in the markers.
        var response = _whole.Information * influence + influence * ModelEquations.LeastDamping;
        var gain = response.DotProduct(influence);

        // Leaving out a stretch of time at once (a jackknife) also catches errors that last for many frames.
        var observed =
            (Blocks - 1) * _blocks.Select(block => response.DotProduct((_whole - block).Step())).PopulationVariance();
        var skin = gain * _fit.Weights.Sum() * SkinVariance() * HiddenSkinRatio * HiddenSkinRatio;

        // Both corrections are of first order only, so large ones are themselves in doubt.
        var (bias, inflation) = (
            influence.DotProduct(_net.Pull),
            slope.DotProduct(influence) / slope.DotProduct((_whole with { Pull = slope }).Step())
        );
        return Normal.InvCDF(0, 1, 0.975)
            * Math.Sqrt(
                Math.Max(gain * _chain.Noise * _chain.Noise, observed) * Math.Max(1, inflation) + skin + bias * bias / 4
            );
    }

    private ModelEquations WithFreshNoise(int seed, double scale)
    {
        var random = new Random(seed);
        Vec3 Noise() =>
            new Vec3(
                Normal.Sample(random, 0, 1),
                Normal.Sample(random, 0, 1),
                _chain.IsPlanar ? 0 : Normal.Sample(random, 0, 1)
            ) * scale;
        var frames = _fit.Frames.Zip(_fit.Postures, (frame, posture) =>
            frame
                .Select(
                    (point, marker) =>
                        point.IsFinite ? posture.WorldFromSegment * _fit.Model.Place(marker, posture) + Noise() : point
                )
                .ToArray()
        );
        return (_fit with { Frames = [.. frames] }).WithBestPostures().Equations(..);
    }

    /// <summary>Play in a hinge also leaves a lasting misfit, but hardly moves its axis. Freeing the joints to turn every way takes that part out.</summary>
    private double SkinVariance()
    {
        var lasting = LastingMisfit(_fit);
        var mayBePlay = lasting > 0 && !_chain.IsPlanar && _fit.Model.Kinds.Contains(JointKind.Hinge);
        var freed = mayBePlay
            ? (_fit with { Model = _fit.Model with { Kinds = [JointKind.Ball, JointKind.Ball] } }).Converge(
                tolerance: _fit.Frames.Length / 100.0
            )
            : null;
        return freed is null ? lasting : Math.Max(LastingMisfit(freed), lasting * PlayRatio * PlayRatio);
    }

    /// <summary>The variance of a residual coordinate that carries over to the next frame, less what white noise could give by chance.</summary>
    private static double LastingMisfit(ChainFit fit)
    {
        var residuals = Enumerable
            .Range(0, fit.Frames.Length)
            .Where(frame => fit.Weights[frame] > 0.5)
            .Select(fit.Residuals)
            .ToArray();
        var products = residuals
            .Zip(residuals.Skip(1), (now, next) =>
                now.Zip(next, (a, b) => a.Dot(b) / 3).Where(double.IsFinite).DefaultIfEmpty(0).Average()
            )
            .ToArray();
        return Math.Max(0, products.Mean() - 3 * products.StandardDeviation() / Math.Sqrt(products.Length));
    }
}
