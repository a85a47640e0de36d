namespace HandLab.Tracking.Inertial.Filter;

/// <summary>The filter's one set of parameters, for any rate, joint and mounting. Those about noise are standard deviations.</summary>
internal static class JointTuning
{
    /// <summary>Samples are summed for this long between corrections. Shorter costs more, and counts one wobble many times.</summary>
    public const double StepSeconds = 0.1;

    /// <summary>rad/√s.</summary>
    public const double GyroNoise = 4e-4;

    /// <summary>√s: rad/√s for each rad/s of movement. It stands in for scale, alignment and timing errors.</summary>
    public const double GyroScaleNoise = 0.012;

    /// <summary>The share of a rough rate's bend between samples that ends up as an error of the turn.</summary>
    public const double RoughnessShare = 0.1;

    /// <summary>m/s/√s.</summary>
    public const double VelocityNoise = 0.02;

    /// <summary>rad/s at the start, and how far it wanders in a second.</summary>
    public const double GyroBias = 0.02,
        GyroBiasWander = 1e-4;

    /// <summary>m/s². The wander is far above a real bias's, because it also follows scale errors as the sensor turns.</summary>
    public const double AccelerometerBias = 0.2,
        AccelerometerBiasWander = 0.006;

    /// <summary>Metres from a sensor to the joint.</summary>
    public const double Lever = 0.1,
        LeverWander = 1e-4;

    /// <summary>1/s: how fast the two halves of a joint stop slipping apart. Zero would compare accelerations alone.</summary>
    public const double SlipDecay = 15;

    /// <summary>m/s²: the least mismatch at the joint that is ever assumed.</summary>
    public const double LeastSlip = 0.03;

    /// <summary>rad/s: the least turning of the joint that is ever assumed.</summary>
    public const double LeastArticulation = 0.015;

    /// <summary>By how much less common motion counts while the joint itself is clearly turning.</summary>
    public const double MostDistrust = 10;

    /// <summary>Seconds over which recent mismatch sets the trust in new measurements, as in the paper.</summary>
    public const double MismatchMemory = 0.5;

    /// <summary>Seconds over which a disagreement on gravity is averaged, and the radians at which the filter starts afresh.</summary>
    public const double TensionMemory = 2,
        LostTension = 0.3;

    /// <summary>A mismatch lasts about this many steps, so each step counts for that much less.</summary>
    public const double MismatchSteps = 4;

    /// <summary>Radians by which a joint that is meant to start straight may be turned about the vertical.</summary>
    public const double StraightHeading = 0.3;

    /// <summary>Radians that a fingertip's flexion axis strays from the hand's, and for how many seconds at a time.</summary>
    public const double FingerSplay = 0.25,
        FingerSplaySeconds = 4;
}
