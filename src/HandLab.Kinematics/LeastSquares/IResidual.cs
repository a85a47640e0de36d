namespace HandLab.Kinematics.LeastSquares;

/// <summary>
/// Predicted less observed, for one observation. Its weight and its loss are given where it is added.
/// </summary>
/// <typeparam name="TModel">The unknowns at their present values.</typeparam>
internal interface IResidual<in TModel>
{
    /// <param name="jacobian">Receives the derivatives; null if only the value is wanted.</param>
    double Evaluate(TModel model, JacobianRow? jacobian);
}
