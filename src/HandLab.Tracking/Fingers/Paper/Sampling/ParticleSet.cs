using System.Numerics.Tensors;

namespace HandLab.Tracking.Fingers.Paper.Sampling;

/// <summary>Weighted hypotheses. The weights sum to 1.</summary>
internal sealed record ParticleSet(double[][] Points, double[] Weights)
{
    public static ParticleSet At(double[] point) => new([point], [1]);

    public static ParticleSet FromLogWeights(double[][] points, double[] logWeights)
    {
        var highest = logWeights.Max();
        double[] weights = [.. logWeights.Select(weight => Math.Exp(weight - highest))];
        TensorPrimitives.Divide<double>(weights, weights.Sum(), weights);
        return new(points, weights);
    }

    public double[] Mean()
    {
        var mean = new double[Points[0].Length];
        for (var particle = 0; particle < Points.Length; particle++)
            TensorPrimitives.MultiplyAdd<double>(Points[particle], Weights[particle], mean, mean);
        return mean;
    }

    /// <summary>Systematic resampling: each point is drawn its expected number of times, rounded up or down.</summary>
    public double[][] Resample(int count, Random random)
    {
        var (drawn, offset, source, reached) = (new double[count][], random.NextDouble(), 0, Weights[0]);
        for (var draw = 0; draw < count; draw++)
        {
            while (reached < (draw + offset) / count && source < Points.Length - 1)
                reached += Weights[++source];
            drawn[draw] = Points[source];
        }

        return drawn;
    }

    /// <summary>The logarithm of the density after a random walk from these particles, but for a constant: f of eq. 12.</summary>
    public double LogDensityAfterWalk(double[] point, double sd)
    {
        var (highest, sum) = (double.NegativeInfinity, 0.0);
        for (var particle = 0; particle < Points.Length; particle++)
        {
            if (Weights[particle] == 0)
                continue;
            var distance = TensorPrimitives.Distance<double>(point, Points[particle]) / sd;
            var term = Math.Log(Weights[particle]) - distance * distance / 2;
            (highest, sum) =
                term > highest ? (term, sum * Math.Exp(highest - term) + 1) : (highest, sum + Math.Exp(term - highest));
        }

        return highest + Math.Log(sum);
    }
}
