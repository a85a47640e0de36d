using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Inertial.Calibration;

/// <summary>
/// Finds how a sensor sits on its segment from gravity in two poses (section 3.3 of the paper): flat with the palm down, where
/// up is dorsal, and then upright with the fingers to the ceiling, where up is distal.
/// </summary>
internal static class SegmentAligner
{
    // Radians by which the two poses may miss a right angle.
    private const double WorstSlant = 0.35;

    /// <summary>The upright pose is the first that is well away from the flat one, and the flat one the last before it.</summary>
    public static (StillPose Flat, StillPose Upright)? FindPoses(IReadOnlyList<StillPose> poses) =>
        poses
            .Zip(poses.Skip(1))
            .Where(pair => pair.First.AngleTo(pair.Second) > Math.PI / 4)
            .Cast<(StillPose, StillPose)?>()
            .FirstOrDefault();

    /// <summary>The segment's frame from the sensor's.</summary>
    public static CalibrationOutcome<Rotation> Fit(IReadOnlyList<StillPose> poses)
    {
        if (FindPoses(poses) is not var (flat, upright))
        {
            return poses.Count == 0
                ? "The hand was never still. Hold each pose for two seconds."
                : "The upright pose is missing. After the flat pose, point the fingers at the ceiling and hold still.";
        }

        var slant = Math.Abs(flat.AngleTo(upright) - Math.PI / 2);
        if (slant > WorstSlant)
            return $"The two poses are {double.RadiansToDegrees(flat.AngleTo(upright)):0}° apart instead of 90°. Keep the wrist and fingers straight, and the forearm upright.";

        // The table makes the flat pose the truer one, so the upright pose gives only the direction within its plane.
        var dorsal = flat.Acceleration.Normalized();
        var sideways = dorsal.Cross(upright.Acceleration).Normalized();
        return new(
            Rotation.FromAxes(sideways.Cross(dorsal), sideways, dorsal).Inverse,
            double.RadiansToDegrees(slant),
            null
        );
    }
}
