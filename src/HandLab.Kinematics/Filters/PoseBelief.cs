using HandLab.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Kinematics.Filters;

/// <summary>A Gaussian over poses. The 6×6 covariance is that of a <see cref="Twist"/> added to the mean.</summary>
internal sealed record PoseBelief(Pose Mean, Matrix<double> Covariance)
{
    /// <summary>The squared Mahalanobis distance from the mean.</summary>
    public double Misfit(Pose pose)
    {
        var offset = pose.Minus(Mean).ToVector();
        return offset * Covariance.Cholesky().Solve(offset);
    }
}
