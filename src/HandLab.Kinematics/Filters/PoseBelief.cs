using HandLab.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Kinematics.Filters;

/// <summary>A Gaussian over poses. The 6×6 covariance is that of a <see cref="Twist"/> added to the mean.</summary>
internal sealed record PoseBelief(Pose Mean, Matrix<double> Covariance);
