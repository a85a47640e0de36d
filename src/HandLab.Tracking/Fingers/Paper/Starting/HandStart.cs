using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Fingers.Paper.Images;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Posing;
using HandLab.Tracking.Fingers.Paper.Prior;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Paper.Starting;

/// <summary>The model, calibrated on one picture of a right hand. Only this uses the networks.</summary>
/// <param name="Pose">In the picture.</param>
/// <param name="IsFrontal">The picture shows a flat hand from the front or the back, as the paper requires.</param>
/// <param name="LooksLeft">The network takes it for the other hand.</param>
internal sealed record HandStart(
    CalibratedHand Calibration,
    SkinColor Color,
    OrthoPose Pose,
    double[] Posture,
    bool IsFrontal,
    bool LooksLeft
)
{
    // Radians. Within these the network cannot tell a lean or a curl from none, so the paper's flat front view is assumed.
    private const double FrontalTilt = 0.35,
        FlatCurl = 0.8;

    /// <summary>Null if the picture shows no hand.</summary>
    public static HandStart? Find(
        Mat picture,
        double focalLength,
        ArticulationPrior prior,
        HandSurface surface,
        HandShape usual
    )
    {
        if (FindLandmarks(picture) is not { } marks)
            return null;
        var guess = new StartingGuess(
            prior,
            surface,
            usual,
            LandmarkFit.RoughPose(marks, usual) with
            {
                InverseFocalLength = 1 / focalLength,
            }
        );
        var values = LandmarkFit.Solve(guess, marks);
        var (pose, posture) = (guess.PoseAt(values), guess.PostureAt(values));
        var isFrontal =
            pose.Tilt < FrontalTilt
            && Digits.Fingers.All(finger =>
                FreeAngles.Curl(posture, finger) - FreeAngles.Curl(prior.ToPosture(prior.Bases[0]), finger) < FlatCurl
            );
        if (isFrontal)
        {
            var normal = pose.Rotation * Vec3.UnitZ;
            var squared = Rotation.Between(normal, Vec3.UnitZ * Math.Sign(normal.Z)) * pose.Rotation;
            guess = guess with
            {
                Pose = pose with { Rotation = squared },
                LeanSd = 0.01,
                Configuration = prior.Bases[0],
                Freedom = 0.03,
            };
            values = LandmarkFit.Solve(guess, marks);
        }

        var (window, seen) = (HandWindow.Around(guess.PoseAt(values), usual.HandLength), new Observation());
        using var cut = window.Cut(picture);
        var color = ColorSamples.Learn(cut, [.. marks.Pixels.Select(window.FromPicture)]);
        seen.Read(cut, color, window.FromPicture(guess.PoseAt(values)));

        var hand = new ProjectedHand(guess.CalibrationAt(values), default);
        ProjectedHand Draw(double[] at) =>
            hand.Place(guess.CalibrationAt(at), window.FromPicture(guess.PoseAt(at))).Bend(guess.PostureAt(at));
        values = Climb(values, at =>
            Likelihood.LogOf(Draw(at), seen) - LandmarkFit.Residuals(guess, marks, at).Sum(error => error * error) / 2
        );
        return new(
            guess.CalibrationAt(values) with
            {
                Palm = PalmPattern.Trace(Draw(values), seen),
            },
            color,
            guess.PoseAt(values),
            guess.PostureAt(values),
            isFrontal,
            marks.Rightness < 0.2
        );
    }

    /// <summary>Of two hands, the one more like a right hand. The second reading is on a crop that fits.</summary>
    private static Landmarks? FindLandmarks(Mat picture) =>
        PalmDetector
            .Find(picture, PalmDetector.Whole(picture))
            .Take(2)
            .Select(crop =>
                Landmarks.Read(
                    Network.FullLandmarks,
                    picture,
                    Landmarks.Read(Network.FullLandmarks, picture, crop).NextCrop
                )
            )
            .Where(marks => marks.Presence > 0.5)
            .MaxBy(marks => marks.Rightness);

    /// <summary>A compass search, because a likelihood that counts pixels has no gradient.</summary>
    private static double[] Climb(double[] values, Func<double[], double> score)
    {
        var best = score(values);
        foreach (var step in (double[])[1, 0.5, 0.5, 0.25, 0.25, 0.12, 0.12, 0.06, 0.06])
        {
            foreach (
                var (index, sign) in Enumerable
                    .Range(0, values.Length)
                    .SelectMany(index => new[] { (index, 1), (index, -1) })
            )
            {
                double[] tried = [.. values];
                tried[index] += sign * step;
                if (score(tried) is var reached && reached > best)
                    (values, best) = (tried, reached);
            }
        }

        return values;
    }
}
