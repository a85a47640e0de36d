using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Prior;
using HandLab.Tracking.Fingers.Paper.Sampling;

namespace HandLab.Tracking.Fingers.Paper;

/// <summary>Turns the tracked right hand into the patient's hand before the camera, with uncertainties.</summary>
internal static class PaperEstimate
{
    // The particles' spread knows nothing of what the model cannot show, which is most of the error. These are added to it, in
    // radians or metres, at a usual mismatch, and grow with a worse one. The flexions' is checked on rendered scenes.
    private const double FlexionSd = 0.3,
        SidewaysSd = 0.15,
        TipDistanceSd = 0.02,
        RotationSd = 0.2,
        UsualMismatch = 0.12;

    // Distance comes from the hand's assumed size, and adults' hands differ by about this share.
    private const double SizeSd = 0.1;

    private const double NegligibleWeight = 1e-3;

    /// <param name="pose">In the picture, which is mirrored for a left hand.</param>
    public static HandEstimate Of(
        CalibratedHand calibration,
        OrthoPose pose,
        ParticleSet postures,
        double mismatch,
        PinholeCamera camera,
        int pictureWidth,
        Side side
    )
    {
        var doubt = Math.Max(1, mismatch / UsualMismatch);
        var inHand = Joints(calibration, postures.Mean());
        var particles = postures
            .Points.Zip(postures.Weights)
            .Where(particle => particle.Second > NegligibleWeight)
            .Select(particle => (Values: Measure(Joints(calibration, particle.First)), Weight: particle.Second))
            .ToArray();
        Estimate?[] estimates =
        [
            .. Measure(inHand)
                .Select(
                    (value, index) =>
                    {
                        var floor =
                            doubt
                            * (
                                index >= HandAngles.Count ? TipDistanceSd
                                : index % HandAngles.PerDigit == HandAngles.Sideways && index > HandAngles.PerDigit
                                    ? SidewaysSd
                                : FlexionSd
                            );
                        return new Estimate(
                            value,
                            Math.Sqrt(
                                floor * floor
                                    + particles.Sum(particle =>
                                        particle.Weight * Math.Pow(particle.Values[index] - value, 2)
                                    )
                            )
                        );
                    }
                ),
        ];

        // Scaled orthography looks along the ray to the palm, not along the camera's axis.
        var centre = OrthoPose.PalmCentre;
        Vec2 Unmirrored(Vec2 pixel) => side == Side.Right ? pixel : pixel with { X = pictureWidth - 1 - pixel.X };
        var palm = camera.Unproject(Unmirrored(pose.Project(centre)), camera.Fx / pose.Scale);
        var cameraFromView = Rotation.Between(Vec3.UnitZ, palm);
        Vec3[] joints =
        [
            .. inHand
                .Select(joint => pose.Rotation * (joint - centre))
                .Select(inView => palm + cameraFromView * (inView with { X = inView.X * side.RadialSign() })),
        ];
        return new(
            joints,
            [.. inHand.Select(joint => Unmirrored(pose.Project(joint)))],
            HandAngles.PalmPose(joints, side),
            estimates[..HandAngles.Count],
            estimates[HandAngles.Count..]
        )
        {
            PositionSd = SizeSd * palm.Length,
            RotationSd = doubt * RotationSd,
        };
    }

    private static Vec3[] Joints(CalibratedHand calibration, double[] posture)
    {
        var articulation = new double[Articulation.Count];
        FreeAngles.ToArticulation(posture, calibration.Offsets, articulation);
        return new HandSkeleton().Place(default, articulation, calibration.Shape.Values).Joints.ToArray();
    }

    /// <summary>The angles, then the distances from the thumb's tip.</summary>
    private static double[] Measure(Vec3[] joints) =>
        [
            .. HandAngles.Of(joints),
            .. Digits.Fingers.Select(finger => (joints[finger.Tip()] - joints[Digit.Thumb.Tip()]).Length),
        ];
}
