using HandLab.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Kinematics.Filters;

/// <summary>Spectral densities of a body's white acceleration. Larger values follow faster and smooth less.</summary>
/// <param name="Angular">rad²/s³.</param>
/// <param name="Linear">m²/s³.</param>
internal readonly record struct MotionNoise(double Angular, double Linear)
{
    public static MotionNoise operator *(MotionNoise noise, double factor) =>
        new(noise.Angular * factor, noise.Linear * factor);
}

/// <summary>
/// A Kalman filter's belief about a rigid body that keeps its velocity. The 12×12 covariance is over the pose's
/// error and then the velocity's.
/// </summary>
internal sealed record RigidMotion(double Time, Pose Pose, Twist Velocity, Matrix<double> Covariance)
{
    private const int Half = Twist.Size,
        Size = 2 * Half;

    public PoseBelief PoseBelief => new(Pose, Covariance.SubMatrix(0, Half, 0, Half));

    /// <summary>Starts from a measured pose, knowing of the velocity only that a hand could reach it.</summary>
    public static RigidMotion StartAt(double time, PoseBelief pose)
    {
        const double angularSpeedSd = 4,
            linearSpeedSd = 0.6;
        var covariance = Matrix<double>.Build.Dense(Size, Size);
        covariance.SetSubMatrix(0, 0, pose.Covariance);
        for (var axis = 0; axis < Half; axis++)
            covariance[Half + axis, Half + axis] = Math.Pow(axis < 3 ? angularSpeedSd : linearSpeedSd, 2);
        return new(time, pose.Mean, default, covariance);
    }

    public RigidMotion Predict(double time, MotionNoise noise)
    {
        var dt = time - Time;
        var transition = Transition(dt);
        var covariance = (transition * Covariance).TransposeAndMultiply(transition);
        for (var axis = 0; axis < Half; axis++)
        {
            var density = axis < 3 ? noise.Angular : noise.Linear;
            covariance[axis, axis] += density * dt * dt * dt / 3;
            covariance[axis, Half + axis] += density * dt * dt / 2;
            covariance[Half + axis, axis] += density * dt * dt / 2;
            covariance[Half + axis, Half + axis] += density * dt;
        }

        return new(time, Pose.Plus(Velocity * dt), Velocity, covariance.Symmetrized());
    }

    /// <summary>Takes a pose that was fitted with <see cref="PoseBelief"/> as its prior, and carries the news to the velocity.</summary>
    public RigidMotion ConditionOn(PoseBelief posterior)
    {
        var prior = Covariance.SubMatrix(0, Half, 0, Half);
        var gain = prior.Cholesky().Solve(Covariance.SubMatrix(0, Half, 0, Size)).Transpose();
        var step = gain * posterior.Mean.Minus(Pose).ToVector();
        var covariance = Covariance + (gain * (posterior.Covariance - prior)).TransposeAndMultiply(gain);
        return new(Time, posterior.Mean, Velocity + step.ToTwist(Half), covariance.Symmetrized());
    }

    /// <summary>One backward step of the Rauch-Tung-Striebel smoother.</summary>
    public RigidMotion SmoothWith(RigidMotion smoothedNext, MotionNoise noise)
    {
        var predicted = Predict(smoothedNext.Time, noise);
        var gain = predicted.Covariance.Cholesky().Solve(Transition(smoothedNext.Time - Time) * Covariance).Transpose();
        var step =
            gain
            * Vector<double>.Build.Dense([
                .. smoothedNext.Pose.Minus(predicted.Pose).ToVector(),
                .. (smoothedNext.Velocity - predicted.Velocity).ToVector(),
            ]);
        var covariance =
            Covariance + (gain * (smoothedNext.Covariance - predicted.Covariance)).TransposeAndMultiply(gain);
        return new(Time, Pose.Plus(step.ToTwist()), Velocity + step.ToTwist(Half), covariance.Symmetrized());
    }

    private Matrix<double> Transition(double dt)
    {
        var transition = Matrix<double>.Build.DenseIdentity(Size);
        transition.SetSubMatrix(0, 0, Rotation.Exp(Velocity.Angular * -dt).ToMatrix());
        for (var axis = 0; axis < Half; axis++)
            transition[axis, Half + axis] = dt;
        return transition;
    }
}
