using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial.Filter;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Inertial.Calibration;

/// <summary>
/// Calibrates an IMU from still poses, with no equipment (section 3.3 of the paper). In each pose the accelerometer must read
/// 1 g, and between poses the gyroscope must carry one gravity vector into the next.
/// </summary>
internal static class SensorCalibrator
{
    public const int PosesNeeded = 12;

    private const double Gravity = ImuSample.Gravity,
        DistinctAngle = 0.35,
        LongestMoveSeconds = 10;

    // Of the accelerometer's norm in m/s², of the gyroscope's carried direction in radians, and of any scale or skew.
    private const double WorstNormResidual = 0.06,
        WorstTurnResidual = 0.035,
        LargestCorrection = 0.2;

    // The least singular value of a fit's Jacobian, in its residual's unit for each unit of a parameter.
    private const double LeastLeverage = 0.15;

    public static int CountDistinct(IReadOnlyList<StillPose> poses) =>
        poses.Where((pose, index) => poses.Take(index).All(earlier => earlier.AngleTo(pose) > DistinctAngle)).Count();

    public static CalibrationOutcome<SensorCalibration> Fit(IReadOnlyList<ImuSample> samples)
    {
        var poses = StillPoses.In(samples);
        if (CountDistinct(poses) is < PosesNeeded and var found)
            return $"Only {found} different still poses were found, and {PosesNeeded} are needed. Hold each for two seconds.";

        var accelerometer = Solve(p =>
            [.. poses.Select(pose => (Upper(p) * (pose.Acceleration - p.ToVec3(6) * Gravity)).Length / Gravity - 1)]
        );
        if (accelerometer.Leverage < LeastLeverage)
            return "The poses are too alike. Put each of the six faces up in turn, and then tilt towards the edges and corners.";
        if (accelerometer.Rms * Gravity > WorstNormResidual)
            return "The poses do not agree on gravity. Rest the sensors on something firm in each pose, and try again.";

        var rateBias = new Vec3(MedianRate(0), MedianRate(1), MedianRate(2));
        double MedianRate(int axis) => poses.Select(pose => pose.AngularVelocity[axis]).Median();
        var withoutGyroscope = new SensorCalibration(
            Upper(accelerometer.Parameters),
            accelerometer.Parameters.ToVec3(6) * Gravity,
            Mat3.Identity,
            rateBias
        );
        Vec3 UpIn(StillPose pose) =>
            withoutGyroscope.Apply(new(0, pose.Acceleration, default)).Acceleration.Normalized();
        var moves = poses
            .Zip(poses.Skip(1))
            .Where(move => move.Second.From - move.First.Until < LongestMoveSeconds)
            .Select(move =>
                (
                    From: UpIn(move.First),
                    To: UpIn(move.Second),
                    Steps: StepsBetween(samples, move.First.Until, move.Second.From, withoutGyroscope)
                )
            )
            .ToArray();
        if (moves.Length < PosesNeeded / 2)
            return "The turns between poses took too long. Go from each to the next within a few seconds.";

        var gyroscope = Solve(p =>
            [
                .. moves.SelectMany(move =>
                    (
                        move.Steps.Aggregate(Rotation.Identity, (turn, step) => turn * Rotation.Exp(Full(p) * step))
                            * move.To
                        - move.From
                    ).ToVector()
                ),
            ]
        );
        if (gyroscope.Leverage < LeastLeverage)
            return "The sensors were not turned about every axis. Tip them forwards, sideways and diagonally.";
        if (gyroscope.Rms * Math.Sqrt(3) > WorstTurnResidual)
            return "The gyroscope does not follow the turns. Turn more gently, and check that no samples are being lost.";
        if (
            accelerometer
                .Parameters.Concat(gyroscope.Parameters)
                .Any(parameter => Math.Abs(parameter) > LargestCorrection)
        )
        {
            return "The sensor is more than 20% off. Check its units and its range setting.";
        }

        return new(
            withoutGyroscope with
            {
                GyroscopeMatrix = Full(gyroscope.Parameters),
            },
            double.RadiansToDegrees(gyroscope.Rms * Math.Sqrt(3)),
            null
        );
    }

    private static Mat3 Upper(Vector<double> p) =>
        Mat3.Identity + new Mat3(new(p[0], p[1], p[2]), new(0, p[3], p[4]), new(0, 0, p[5]));

    private static Mat3 Full(Vector<double> p) => Mat3.Identity + new Mat3(p.ToVec3(0), p.ToVec3(3), p.ToVec3(6));

    private static Vec3[] StepsBetween(
        IReadOnlyList<ImuSample> samples,
        double from,
        double until,
        SensorCalibration calibration
    )
    {
        ImuSample[] move =
        [
            .. samples.Where(sample => sample.Time >= from && sample.Time <= until).Select(calibration.Apply),
        ];
        return [.. move.Zip(move.Skip(1), (before, after) => Preintegrator.TurnBetween(before, after))];
    }

    /// <summary>Gauss-Newton over nine parameters from zero. Both problems are nearly linear, so a few steps do.</summary>
    private static (Vector<double> Parameters, double Rms, double Leverage) Solve(
        Func<Vector<double>, double[]> residuals
    )
    {
        const int count = 9;
        const double nudge = 1e-6;
        var (parameters, leverage) = (Vector<double>.Build.Dense(count), 0.0);
        for (var iteration = 0; iteration < 6; iteration++)
        {
            var here = Vector<double>.Build.Dense(residuals(parameters));
            var jacobian = Matrix<double>
                .Build.DenseOfColumnVectors(
                    Enumerable
                        .Range(0, count)
                        .Select(column =>
                            (
                                Vector<double>.Build.Dense(
                                    residuals(
                                        parameters + Vector<double>.Build.Dense(count, row => row == column ? nudge : 0)
                                    )
                                ) - here
                            ) / nudge
                        )
                )
                .Svd();
            if ((leverage = jacobian.S[count - 1]) < LeastLeverage)
                break;
            parameters -= jacobian.Solve(here);
        }

        return (parameters, residuals(parameters).RootMeanSquare(), leverage);
    }
}
