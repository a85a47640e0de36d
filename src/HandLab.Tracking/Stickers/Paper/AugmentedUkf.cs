using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Stickers.Paper;

/// <summary>
/// The paper's filter (section III-B) for the hand's pose in the starting frame. The state is rotation, position and linear
/// velocity. Angular velocity is noise that enters through the exponential, so the sigma points are augmented with the noise.
/// The rotation stays on its manifold, because the paper's ZYZ angles are singular where every recording starts.
/// </summary>
internal sealed class AugmentedUkf
{
    private const int StateSize = 9,
        NoiseSize = 6;

    // The paper gives no values. These suit a range-of-motion exercise and a reach: rad/s and m/s².
    private const double AngularVelocitySd = 2,
        AccelerationSd = 3;

    private Vector<double>[] _deviations = [];

    public Pose StartFromHand { get; private set; }
    public Vec3 LinearVelocity { get; private set; }

    /// <summary>Over rotation, position and linear velocity.</summary>
    public Matrix<double> Covariance { get; private set; } =
        Matrix<double>.Build.DenseOfDiagonalArray([1e-4, 1e-4, 1e-4, 1e-6, 1e-6, 1e-6, 1e-4, 1e-4, 1e-4]);

    /// <summary>Eq. 5, applied to each augmented sigma point.</summary>
    public void Predict(double dt)
    {
        var noise = Matrix<double>.Build.DenseDiagonal(NoiseSize, NoiseSize, axis =>
            Math.Pow(axis < 3 ? AngularVelocitySd : AccelerationSd, 2)
        );
        var expected = StartFromHand.Plus(new(Vec3.Zero, LinearVelocity * dt));
        Vector<double>[] moved =
        [
            .. SigmaPoints
                .Of(Covariance.DiagonalStack(noise))
                .Select(point =>
                {
                    var (pose, velocity) = (
                        StartFromHand.Plus(point.ToTwist()),
                        LinearVelocity + point.ToVec3(Twist.Size)
                    );
                    var (angularVelocity, acceleration) = (point.ToVec3(StateSize), point.ToVec3(StateSize + 3));
                    var offset = pose.Plus(new Twist(angularVelocity, velocity) * dt).Minus(expected);
                    return Vector<double>.Build.Dense([
                        .. offset.ToVector(),
                        .. (velocity + acceleration * dt).ToVector(),
                    ]);
                }),
        ];

        var mean = SigmaPoints.Mean(moved);
        (StartFromHand, LinearVelocity) = (expected.Plus(mean.ToTwist()), mean.ToVec3(Twist.Size));
        _deviations = [.. moved.Select(point => point - mean)];
        Covariance = SigmaPoints.Covariance(_deviations, _deviations);
    }

    /// <summary>Eq. 9 to 11: the mean and covariance of a measurement, from the predicted sigma points.</summary>
    public (Vector<double> Mean, Vector<double>[] Deviations, Matrix<double> Covariance) Expect(
        Func<Pose, Vector<double>> measure,
        double noiseVariance
    )
    {
        Vector<double>[] images =
        [
            .. _deviations.Select(deviation => measure(StartFromHand.Plus(deviation.ToTwist()))),
        ];
        var mean = SigmaPoints.Mean(images);
        Vector<double>[] deviations = [.. images.Select(image => image - mean)];
        return (
            mean,
            deviations,
            SigmaPoints.Covariance(deviations, deviations)
                + Matrix<double>.Build.DenseDiagonal(mean.Count, noiseVariance)
        );
    }

    public void Correct(Func<Pose, Vector<double>> measure, Vector<double> measured, double noiseVariance)
    {
        var (mean, deviations, covariance) = Expect(measure, noiseVariance);
        var gain = covariance.Cholesky().Solve(SigmaPoints.Covariance(deviations, _deviations)).Transpose();
        var step = gain * (measured - mean);
        (StartFromHand, LinearVelocity) = (
            StartFromHand.Plus(step.ToTwist()),
            LinearVelocity + step.ToVec3(Twist.Size)
        );
        Covariance = (Covariance - (gain * covariance).TransposeAndMultiply(gain)).Symmetrized();
    }
}
