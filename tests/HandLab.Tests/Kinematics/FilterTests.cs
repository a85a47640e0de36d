using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tests.Kinematics;

public class FilterTests
{
    [Fact]
    public void SigmaPointsAreExactForALinearMap()
    {
        var (root, map) = (Matrix<double>.Build.Random(5, 5, seed: 1), Matrix<double>.Build.Random(3, 5, seed: 2));
        var covariance = root.TransposeAndMultiply(root);
        Vector<double>[] images = [.. SigmaPoints.Of(covariance).Select(point => map * point)];
        Assert.InRange(SigmaPoints.Mean(images).L2Norm(), 0, 1e-12);
        Assert.InRange(
            (SigmaPoints.Covariance(images, images) - (map * covariance).TransposeAndMultiply(map)).FrobeniusNorm(),
            0,
            1e-9
        );
    }

    [Fact]
    public void TheFilterLearnsASteadyVelocityAndSmoothingCarriesItBack()
    {
        var (velocity, noise, random) = (
            new Twist(new(0.5, -1, 0.3), new(0.1, 0, -0.2)),
            new MotionNoise(1e-4, 1e-4),
            new Random(1)
        );
        var measurementCovariance = Matrix<double>.Build.DenseDiagonal(6, 1e-6);
        Pose Measure(double time) =>
            default(Pose)
                .Plus(velocity * time)
                .Plus(new(VirtualImu.Gaussian(random, 1e-3), VirtualImu.Gaussian(random, 1e-3)));

        List<RigidMotion> filtered = [RigidMotion.StartAt(0, new(Measure(0), measurementCovariance))];
        foreach (var time in Enumerable.Range(1, 60).Select(frame => frame / 30.0))
        {
            var predicted = filtered[^1].Predict(time, noise);
            var prior = predicted.PoseBelief;
            var gain = prior.Covariance * (prior.Covariance + measurementCovariance).Inverse();
            filtered.Add(
                predicted.ConditionOn(
                    new(
                        prior.Mean.Plus((gain * Measure(time).Minus(prior.Mean).ToVector()).ToTwist()),
                        prior.Covariance - gain * prior.Covariance
                    )
                )
            );
        }

        var first = Enumerable.Reverse(filtered).Aggregate((next, motion) => motion.SmoothWith(next, noise));
        foreach (var motion in new[] { filtered[^1], first })
        {
            Cases.Close(velocity.Angular, motion.Velocity.Angular, 0.02);
            Cases.Close(velocity.Linear, motion.Velocity.Linear, 0.02);
        }
    }
}
