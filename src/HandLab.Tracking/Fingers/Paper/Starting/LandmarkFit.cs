using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Prior;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace HandLab.Tracking.Fingers.Paper.Starting;

/// <summary>Places and sizes the model on the landmark network's joints, which the paper does by hand.</summary>
internal static class LandmarkFit
{
    // Of a landmark, in metres across and along the line of sight.
    private const double AcrossSd = 0.003,
        DepthSd = 0.015;

    // The wrist has no feature to mark it, and the network places it least well.
    private const double WristWeight = 0.25;

    /// <summary>A pose from the palm's landmarks alone.</summary>
    public static OrthoPose RoughPose(Landmarks marks, HandShape shape)
    {
        var joints = InPixels(marks);
        var scale = Digits.Fingers.Average(finger =>
            (joints[finger.Joint(0)] - joints[Digits.Wrist]).Length / shape.Base(finger).Length
        );
        return new(HandAngles.PalmPose(joints).Rotation, marks.Pixels[Digits.Wrist], scale);
    }

    public static double[] Solve(StartingGuess guess, Landmarks marks)
    {
        var count = 3 * Digits.JointCount + StartingGuess.Count;
        var model = ObjectiveFunction.NonlinearModel(
            (values, _) => Vector<double>.Build.Dense(Residuals(guess, marks, values.ToArray())),
            Vector<double>.Build.Dense(count),
            Vector<double>.Build.Dense(count),
            accuracyOrder: 1
        );
        return new LevenbergMarquardtMinimizer(functionTolerance: 1e-3, stepTolerance: 1e-3, maximumIterations: 15)
            .FindMinimum(model, Vector<double>.Build.Dense(StartingGuess.Count, 0.01))
            .MinimizingPoint.ToArray();
    }

    /// <summary>The joints' errors and then the values themselves, all in standard deviations.</summary>
    public static double[] Residuals(StartingGuess guess, Landmarks marks, double[] values)
    {
        var (pose, calibration, articulation) = (
            guess.PoseAt(values),
            guess.CalibrationAt(values),
            new double[Articulation.Count]
        );
        FreeAngles.ToArticulation(guess.PostureAt(values), calibration.Offsets, articulation);
        var joints = new HandSkeleton().Place(default, articulation, calibration.Shape.Values).Joints.ToArray();
        Vec3[] errors =
        [
            .. joints.Zip(InPixels(marks), (joint, mark) => (pose.View(joint).Point - mark) / guess.Pose.Scale),
        ];
        errors[Digits.Wrist] *= WristWeight;
        var meanDepth = errors.Average(error => error.Z);
        return
        [
            .. errors.SelectMany(error =>
                (double[])[error.X / AcrossSd, error.Y / AcrossSd, (error.Z - meanDepth) / DepthSd]
            ),
            .. values,
        ];
    }

    private static Vec3[] InPixels(Landmarks marks) =>
        [.. marks.Pixels.Zip(marks.Reliefs, (pixel, relief) => new Vec3(pixel.X, pixel.Y, relief))];
}
