namespace HandLab.Kinematics.LeastSquares;

/// <summary>What a residual costs, as a function of its squared length in standard deviations.</summary>
/// <param name="Scale">The Cauchy loss's scale in standard deviations. Infinity gives plain least squares.</param>
/// <param name="Weight">Below 1 for one of many residuals whose errors go together.</param>
internal readonly record struct Loss(double Scale, double Weight)
{
    public static Loss Squared(double weight = 1) => new(double.PositiveInfinity, weight);

    /// <summary>A residual far beyond the scale has little influence.</summary>
    public static Loss Cauchy(double scale, double weight = 1) => new(scale, weight);

    /// <summary>The negative log-likelihood: w c²/2 ln(1 + s/c²), which tends to w s/2.</summary>
    public double Cost(double squaredLength) =>
        double.IsInfinity(Scale)
            ? Weight * squaredLength / 2
            : Weight * Scale * Scale / 2 * Math.Log(1 + squaredLength / (Scale * Scale));

    /// <summary>The weight for iteratively reweighted least squares: twice the cost's derivative.</summary>
    public double Reweight(double squaredLength) => Weight / (1 + squaredLength / (Scale * Scale));
}
