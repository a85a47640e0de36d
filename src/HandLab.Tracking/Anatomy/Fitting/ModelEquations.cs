using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Anatomy.Fitting;

/// <summary>The normal equations of the model's values, from some frames.</summary>
internal sealed record ModelEquations(Matrix<double> Information, Vector<double> Pull)
{
    // The choice of each body's axes is free, and so is a centre's place along its hinge. The length depends on neither.
    public const double LeastDamping = 1e-6;

    public static ModelEquations operator +(ModelEquations a, ModelEquations b) =>
        new(a.Information + b.Information, a.Pull + b.Pull);

    public static ModelEquations operator -(ModelEquations a, ModelEquations b) =>
        new(a.Information - b.Information, a.Pull - b.Pull);

    public Vector<double> Step(double damping = LeastDamping) =>
        (Information + Matrix<double>.Build.DenseIdentity(Pull.Count) * damping).LU().Solve(Pull);
}
