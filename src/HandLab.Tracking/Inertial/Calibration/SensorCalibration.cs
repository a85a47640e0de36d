using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial.Calibration;

/// <summary>
/// Corrects one sensor: true = matrix × (raw − bias). The accelerometer's matrix is upper triangular, which fixes the frame;
/// the gyroscope's is full, and so also aligns it to the accelerometer.
/// </summary>
internal sealed record SensorCalibration(
    Mat3 AccelerometerMatrix,
    Vec3 AccelerometerBias,
    Mat3 GyroscopeMatrix,
    Vec3 GyroscopeBias
)
{
    public ImuSample Apply(ImuSample raw) =>
        new(
            raw.Time,
            AccelerometerMatrix * (raw.Acceleration - AccelerometerBias),
            GyroscopeMatrix * (raw.AngularVelocity - GyroscopeBias)
        );
}

/// <summary>A calibration's result, or why it is not good enough to use.</summary>
/// <param name="ResidualDegrees">What the fit leaves unexplained, as an angle.</param>
internal sealed record CalibrationOutcome<T>(T? Value, double? ResidualDegrees, string? Problem)
{
    public static implicit operator CalibrationOutcome<T>(string problem) => new(default, null, problem);
}
