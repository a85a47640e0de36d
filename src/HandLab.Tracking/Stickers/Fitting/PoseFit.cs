using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Stickers.Fitting;

/// <summary>The least-squares pose of the palm from pixels and depth (eq. 15 to 20), iterated to convergence.</summary>
internal sealed class PoseFit
{
    private const int MostIterations = 12;

    // Skin and rims make any model a little wrong, whatever its covariance says.
    private const double LeastSlackMetres = 0.00015;

    private readonly ViewEquations _equations;

    public PoseFit(
        PinholeCamera camera,
        PalmModel palm,
        IReadOnlyList<Sighting> sightings,
        Pose guess,
        PoseBelief? prior = null,
        bool robust = true
    )
    {
        var slack = new Vec3(LeastSlackMetres, LeastSlackMetres, double.Hypot(LeastSlackMetres, palm.ReliefSd));
        var pose = guess;
        for (var iteration = 0; ; iteration++)
        {
            // Far from the answer every residual looks like an outlier, so the first step weighs them all.
            _equations = new(camera, pose, palm.Points, sightings, slack, robust && iteration > 0);
            var (information, pull) = _equations.ForPose(pose, prior);
            var step = information.Cholesky().Solve(pull).ToTwist();
            pose = pose.Plus(step * Math.Min(1, 0.4 / step.Angular.Length));
            if (
                iteration == MostIterations
                || (iteration > 0 && step.Angular.Length < 2e-4 && step.Linear.Length < 2e-5)
            )
            {
                (Belief, Sightings) = (new(pose, information.InverseOfPositiveDefinite()), sightings);
                return;
            }
        }
    }

    public PoseBelief Belief { get; }
    public IReadOnlyList<Sighting> Sightings { get; }
    public Pose Pose => Belief.Mean;
    public double Cost => _equations.Cost;

    /// <summary>False when the back of the hand is turned away, or the hand is in the camera: no sticker could have been seen.</summary>
    public bool FacesCamera =>
        Pose.Position.Z > 0.05 && (Pose.Rotation * Vec3.UnitZ).Dot(Pose.Position.Normalized()) < 0.1;

    /// <summary>How the fitted pose would move with an error in the palm model: 6×18.</summary>
    public Matrix<double> SensitivityToPalm() => -(Belief.Covariance * _equations.Coupling());

    /// <summary>The pose tilted as far the other way, which looks almost the same to a camera without depth.</summary>
    public static Pose MirroredInDepth(Pose pose, PalmModel palm)
    {
        var centre = pose * palm.Centroid;
        var rotation = Rotation.Exp(centre.Normalized() * Math.PI) * pose.Rotation * Rotation.AboutZ(Math.PI);
        return new(rotation, centre - rotation * palm.Centroid);
    }
}
