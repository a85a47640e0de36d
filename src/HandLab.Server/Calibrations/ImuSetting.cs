using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Tracking;
using HandLab.Tracking.Inertial.Calibration;

namespace HandLab.Server.Calibrations;

/// <summary>A sensor's correction: true = matrix × (raw − bias). Matrices are 3×3 by rows; biases in m/s² and rad/s.</summary>
public sealed record ImuCorrection(
    IReadOnlyList<double> AccelerometerMatrix,
    IReadOnlyList<double> AccelerometerBias,
    IReadOnlyList<double> GyroscopeMatrix,
    IReadOnlyList<double> GyroscopeBias
)
{
    internal static ImuCorrection From(SensorCalibration calibration) =>
        new(
            Flat(calibration.AccelerometerMatrix),
            Flat(calibration.AccelerometerBias),
            Flat(calibration.GyroscopeMatrix),
            Flat(calibration.GyroscopeBias)
        );

    internal SensorCalibration ToCalibration() =>
        new(
            Matrix(AccelerometerMatrix),
            Vector(AccelerometerBias, 0),
            Matrix(GyroscopeMatrix),
            Vector(GyroscopeBias, 0)
        );

    private static double[] Flat(Vec3 v) => [v.X, v.Y, v.Z];

    private static double[] Flat(Mat3 m) => [.. Flat(m.X), .. Flat(m.Y), .. Flat(m.Z)];

    private static Vec3 Vector(IReadOnlyList<double> values, int first) =>
        new(values[first], values[first + 1], values[first + 2]);

    private static Mat3 Matrix(IReadOnlyList<double> values) =>
        new(Vector(values, 0), Vector(values, 3), Vector(values, 6));
}

/// <summary>What is known about the sensor at one place.</summary>
/// <param name="Stream">Such as imu_hand.</param>
/// <param name="SegmentFromSensor">w, x, y, z, with the segment's X distal and Z dorsal.</param>
public sealed record ImuSetting(
    string Stream,
    ImuCorrection? Correction = null,
    IReadOnlyList<double>? SegmentFromSensor = null
)
{
    internal static TrackingOptions ApplyAll(IEnumerable<ImuSetting> settings, TrackingOptions options)
    {
        var placed = settings
            .Select(setting => (Place: StreamNames.PlaceOf(setting.Stream).GetValueOrDefault(), Setting: setting))
            .ToArray();
        return options with
        {
            Calibrations = placed
                .Where(entry => entry.Setting.Correction is not null)
                .ToDictionary(entry => entry.Place, entry => entry.Setting.Correction!.ToCalibration()),
            SegmentFromSensor = placed
                .Where(entry => entry.Setting.SegmentFromSensor is not null)
                .ToDictionary(
                    entry => entry.Place,
                    entry =>
                        entry.Setting.SegmentFromSensor is [var w, var x, var y, var z]
                            ? new Rotation(w, x, y, z)
                            : default
                ),
        };
    }
}
