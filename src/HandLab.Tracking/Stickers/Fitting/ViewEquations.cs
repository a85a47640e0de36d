using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Stickers.Fitting;

/// <summary>One frame's sightings, linearised at a pose and weighted so that an outlier loses its say.</summary>
internal sealed class ViewEquations
{
    // Student's t with these degrees of freedom: the misfit at which a residual's weight halves.
    private const double Tolerance = 5;

    private readonly Residual[] _residuals;
    private readonly double[] _weights;

    public ViewEquations(
        PinholeCamera camera,
        Pose pose,
        Vec3[] points,
        IReadOnlyList<Sighting> sightings,
        Vec3 slack,
        bool robust
    )
    {
        Span<Residual> residuals = stackalloc Residual[Sighting.MostResiduals * sightings.Count];
        var count = 0;
        foreach (var sighting in sightings)
            count += sighting.Linearize(camera, pose, points[(int)sighting.Sticker], slack, residuals[count..]);
        _residuals = residuals[..count].ToArray();
        _weights = new double[count];

        // Skin slides over bone, and cameras differ. When most residuals exceed the noise model, believe the residuals.
        var scale = 1.0;
        for (var pass = 0; robust && count > Twist.Size && pass < 4; pass++)
        {
            var sum = 0.0;
            foreach (var residual in _residuals)
                sum += residual.Misfit * (Tolerance + 1) / (Tolerance + residual.Misfit / scale);
            scale = Math.Max(1, sum / (count - Twist.Size / 2));
        }

        for (var row = 0; row < count; row++)
        {
            var misfit = _residuals[row].Misfit;
            _weights[row] =
                (robust ? Tolerance / (Tolerance + misfit / scale) : 1) / (scale * _residuals[row].Variance);
            Cost += (Tolerance + 1) * Math.Log(1 + misfit / scale / Tolerance) + Math.Log(scale);
        }
    }

    /// <summary>Twice the negative log-likelihood, up to a constant.</summary>
    public double Cost { get; }

    /// <summary>The normal equations of a step of the pose: information × step = pull.</summary>
    public (Matrix<double> Information, Vector<double> Pull) ForPose(Pose pose, PoseBelief? prior)
    {
        var (information, pull) = (new double[Twist.Size * Twist.Size], default(Twist));
        Span<double> slope = stackalloc double[Twist.Size];
        for (var row = 0; row < _residuals.Length; row++)
        {
            var (gradient, weight) = (_residuals[row].ByPose, _weights[row]);
            pull += gradient * (weight * _residuals[row].Error);
            gradient.CopyTo(slope);
            for (var a = 0; a < Twist.Size; a++)
            {
                for (var b = 0; b < Twist.Size; b++)
                    information[a * Twist.Size + b] += weight * slope[a] * slope[b];
            }
        }

        // Without a prior, a trace of one keeps stickers in a line from making the equations singular.
        var priorInformation = prior?.Covariance.InverseOfPositiveDefinite()
            ?? Matrix<double>.Build.DenseIdentity(Twist.Size);
        var priorPull = priorInformation * (prior?.Mean ?? pose).Minus(pose).ToVector();
        return (
            Matrix<double>.Build.Dense(Twist.Size, Twist.Size, information) + priorInformation,
            pull.ToVector() + priorPull
        );
    }

    /// <summary>The 6×18 block that ties the pose to the stickers' places.</summary>
    public Matrix<double> Coupling()
    {
        var coupling = Matrix<double>.Build.Dense(Twist.Size, PalmModel.Coordinates);
        foreach (var (row, residual) in _residuals.Index())
        {
            for (var cell = 0; cell < 3 * Twist.Size; cell++)
            {
                coupling[cell / 3, 3 * (int)residual.Sticker + cell % 3] +=
                    _weights[row] * residual.ByPose[cell / 3] * residual.ByPoint[cell % 3];
            }
        }

        return coupling;
    }

    /// <summary>Adds this view to the normal equations of the stickers' places.</summary>
    public void AddToPoints(Matrix<double> information, Vector<double> pull)
    {
        foreach (var (row, residual) in _residuals.Index())
        {
            var first = 3 * (int)residual.Sticker;
            for (var a = 0; a < 3; a++)
            {
                pull[first + a] += _weights[row] * residual.ByPoint[a] * residual.Error;
                for (var b = 0; b < 3; b++)
                    information[first + a, first + b] += _weights[row] * residual.ByPoint[a] * residual.ByPoint[b];
            }
        }
    }
}
