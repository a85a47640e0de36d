namespace HandLab.Simulation.Inertial;

/// <summary>Standard deviations of what is wrong with an IMU, in m/s² and rad/s. The defaults suit a calibrated consumer sensor.</summary>
internal sealed record ImuErrors
{
    /// <summary>With only its biases taken off, or calibrated long ago.</summary>
    public static ImuErrors Ordinary { get; } =
        new()
        {
            AccelerationBias = 0.12,
            RateBias = 0.01,
            Scale = 0.01,
            Skew = 0.006,
        };

    /// <summary>As such a sensor leaves the factory.</summary>
    public static ImuErrors Uncalibrated { get; } =
        new()
        {
            AccelerationBias = 0.3,
            RateBias = 0.02,
            Scale = 0.02,
            Skew = 0.01,
        };

    public double AccelerationNoise { get; init; } = 0.02;
    public double RateNoise { get; init; } = 0.003;
    public double AccelerationBias { get; init; } = 0.05;
    public double RateBias { get; init; } = 0.006;

    /// <summary>How far the gyroscope's bias wanders in a second. It settles over ten minutes.</summary>
    public double RateBiasWander { get; init; } = 1e-4;

    public double Scale { get; init; } = 0.004;

    /// <summary>Radians by which each axis leans towards the others.</summary>
    public double Skew { get; init; } = 0.002;

    /// <summary>The gyroscope's range.</summary>
    public double LargestRate { get; init; } = double.DegreesToRadians(2000);
}
