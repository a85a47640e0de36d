using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Fitting;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.LinearAlgebra;
using OpenCvSharp;

namespace HandLab.Tracking.Stickers;

/// <summary>One tracked frame, with what a smoother needs.</summary>
/// <param name="Noise">Of the motion that led up to this frame; null when the hand was found afresh.</param>
/// <param name="Doubt">Rotation covariance that the filter does not know of: a mirrored tilt that fits nearly as well.</param>
internal sealed record TrackStep(RigidMotion Motion, PoseFit Fit, MotionNoise? Noise, Matrix<double> Doubt);

/// <summary>The default method: an iterated Kalman filter on pixels and depth, which assigns blobs jointly and finds a lost hand again.</summary>
internal sealed class PalmTracker : IPalmTracker
{
    /// <summary>Suits an exercise at an easy pace: about 10 rad/s² and 2 m/s² between frames.</summary>
    private static readonly MotionNoise UsualNoise = new(Angular: 3, Linear: 0.15);

    // The most by which a jerk may multiply that noise.
    private const double JerkFactor = 60;
    private const double LongestUnseenSeconds = 0.15,
        RefineEverySeconds = 0.25;
    private const double LostRotationSd = 0.3;

    private readonly PinholeCamera _camera;
    private readonly PalmSurvey? _survey;
    private readonly bool _refinesAsItGoes;
    private (Sighting[] Sightings, Pose Pose)? _named;
    private RigidMotion? _motion;
    private double _refinedAt = double.NegativeInfinity;
    private bool _missedLastFrame,
        _hasNewViews;

    /// <param name="survey">Gathers views for <see cref="RefinePalm"/>; null for none.</param>
    /// <param name="named">The stickers of the first frame, if they are known. Otherwise they are searched for.</param>
    public PalmTracker(
        PinholeCamera camera,
        PalmModel palm,
        PalmSurvey? survey,
        (Sighting[] Sightings, Pose Pose)? named,
        bool refinesAsItGoes
    ) => (_camera, Palm, _survey, _named, _refinesAsItGoes) = (camera, palm, survey, named, refinesAsItGoes);

    public PalmModel Palm { get; private set; }
    public StartingPose? Start { get; private set; }

    public Rect? RegionOfInterest(double time, Mat image)
    {
        if (_motion is null || _missedLastFrame || time - _motion.Time > LongestUnseenSeconds)
            return null;
        var centre = _motion.Pose.Plus(_motion.Velocity * (time - _motion.Time)) * Palm.Centroid;
        var (pixel, reach) = (
            _camera.Project(centre),
            (int)(1.3 * Palm.Length * _camera.Fx / Math.Max(centre.Z, 0.05))
        );
        return new Rect((int)pixel.X - reach, (int)pixel.Y - reach, 2 * reach, 2 * reach);
    }

    public PalmEstimate? Track(double time, Blob[] blobs) => Step(time, blobs) is { } step ? Describe(step) : null;

    public TrackStep? Step(double time, Blob[] blobs)
    {
        var step = _named is var (sightings, pose)
            ? Restart(time, new(_camera, Palm, sightings, pose))
            : Follow(time, blobs);
        _named = null;

        // A track that explains few of the blobs may have latched on to the wrong ones.
        var followed = step?.Fit.Sightings.Count ?? 0;
        if (
            followed < 5
            && blobs.Length > followed
            && PalmSearch.Find(_camera, Palm, blobs) is { } found
            && found.Sightings.Count > followed
        )
        {
            step = Restart(time, found);
        }

        _missedLastFrame = step is null;
        if (step is null)
            return null;

        step = WeighMirroredTilt(step);
        _motion = step.Motion;
        Learn(time, step.Fit);
        return step;
    }

    /// <summary>Adds the uncertainty of the starting pose and of the palm model to that of the frame.</summary>
    public PalmEstimate Describe(TrackStep step)
    {
        var (motion, start) = (step.Motion, Start ?? throw new InvalidOperationException("No frame has been tracked."));
        var handFromStart = (motion.Pose.Rotation.Inverse * start.Fit.Pose.Rotation).ToMatrix();
        var sensitivity = step.Fit.SensitivityToPalm();

        // An error in the model moves both poses, and cancels as far as they are alike.
        var byPalm =
            sensitivity.SubMatrix(0, 3, 0, PalmModel.Coordinates)
            - handFromStart * start.Sensitivity.SubMatrix(0, 3, 0, PalmModel.Coordinates);
        var rotation =
            motion.Covariance.SubMatrix(0, 3, 0, 3)
            + step.Doubt
            + (handFromStart * start.Fit.Belief.Covariance.SubMatrix(0, 3, 0, 3)).TransposeAndMultiply(handFromStart)
            + (byPalm * Palm.Covariance).TransposeAndMultiply(byPalm);
        var position =
            motion.Covariance.SubMatrix(3, 3, 3, 3)
            + (sensitivity * Palm.Covariance).TransposeAndMultiply(sensitivity).SubMatrix(3, 3, 3, 3);
        return new(
            motion.Pose,
            start.Fit.Pose,
            motion.Velocity,
            rotation.ToMat3(),
            Math.Sqrt(position.Trace()),
            step.Fit.Sightings
        );
    }

    public void RefinePalm(bool thorough)
    {
        if (_survey is null || Start is null)
            return;
        (Palm, var startPose) = _survey.Refine(Palm, Start, thorough);
        Start.Refit(Palm, startPose);
    }

    private TrackStep? Follow(double time, Blob[] blobs)
    {
        if (_motion is null || time - _motion.Time > LongestUnseenSeconds)
            return null;
        var loose = _motion.Predict(time, UsualNoise * (_missedLastFrame ? 4 : JerkFactor)).PoseBelief;
        var sightings = JointAssignment.Assign(_camera, Palm, loose, blobs);
        if (sightings.Length < (sightings.Count(sighting => sighting.HasDepth) >= 3 && !_missedLastFrame ? 3 : 4))
            return null;

        var free = new PoseFit(_camera, Palm, sightings, loose.Mean, loose);
        var noise = NoiseToExplain(_motion.Predict(time, UsualNoise).PoseBelief, free.Belief);
        var predicted = _motion.Predict(time, noise);
        var fit = new PoseFit(_camera, Palm, sightings, free.Pose, predicted.PoseBelief);
        if (!fit.FacesCamera || fit.Belief.Covariance.SubMatrix(0, 3, 0, 3).Trace() > LostRotationSd * LostRotationSd)
            return null;
        return new(predicted.ConditionOn(fit.Belief), fit, noise, Matrix<double>.Build.Dense(3, 3));
    }

    /// <summary>A fixed noise would round off a quick turn, and so understate the range. It is raised when the frame surprises the filter.</summary>
    private static MotionNoise NoiseToExplain(PoseBelief expected, PoseBelief seen)
    {
        const double usualSurprise = 4;
        var (step, spread) = (seen.Mean.Minus(expected.Mean).ToVector(), expected.Covariance + seen.Covariance);
        double Factor(int offset)
        {
            var part = step.SubVector(offset, 3);
            return Math.Clamp(
                Math.Pow(part * spread.SubMatrix(offset, 3, offset, 3).Cholesky().Solve(part) / usualSurprise, 2),
                1,
                JerkFactor
            );
        }

        return new(UsualNoise.Angular * Factor(0), UsualNoise.Linear * Factor(3));
    }

    private static TrackStep Restart(double time, PoseFit fit) =>
        new(RigidMotion.StartAt(time, fit.Belief), fit, Noise: null, Matrix<double>.Build.Dense(3, 3));

    /// <summary>Without depth, flexion looks much like extension. Change over when the other fits clearly better; else admit the doubt.</summary>
    private TrackStep WeighMirroredTilt(TrackStep step)
    {
        const double clearlyBetter = 8,
            continuityBonus = 3;
        var fit = step.Fit;
        if (fit.Sightings.Count(sighting => sighting.HasDepth) >= 3)
            return step;
        var mirrored = new PoseFit(_camera, Palm, fit.Sightings, PoseFit.MirroredInDepth(fit.Pose, Palm));
        var difference = mirrored.Pose.Minus(fit.Pose).Angular.ToVector();
        if (!mirrored.FacesCamera)
            return step;
        if (mirrored.Cost < fit.Cost - clearlyBetter && difference.L2Norm() > 0.15)
            return Restart(step.Motion.Time, mirrored);
        var chance = 1 / (1 + Math.Exp((mirrored.Cost - fit.Cost) / 2 + (step.Noise is null ? 0 : continuityBonus)));
        return step with { Doubt = difference.OuterProduct(difference) * chance };
    }

    private void Learn(double time, PoseFit fit)
    {
        if (Start is null)
        {
            Start = new(_camera, Palm, time, fit.Sightings, fit.Pose);
            _hasNewViews = true;
        }
        else if (Start.Extend(time, fit.Sightings))
        {
            Start.Refit(Palm, Start.Fit.Pose);
            _hasNewViews = true;
        }
        else
        {
            _hasNewViews |= _survey?.Offer(fit) == true;
        }

        if (!_refinesAsItGoes || !_hasNewViews || time - _refinedAt < RefineEverySeconds)
            return;
        RefinePalm(thorough: false);
        (_refinedAt, _hasNewViews) = (time, false);
    }
}
