using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Fingers.Paper.Images;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Posing;
using HandLab.Tracking.Fingers.Paper.Prior;
using HandLab.Tracking.Fingers.Paper.Sampling;
using HandLab.Tracking.Fingers.Paper.Starting;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Paper;

/// <summary>
/// Wu, Lin and Huang, "Analyzing and capturing articulated hand motion in image sequences" (2005). It uses colour alone, and
/// tracks a left hand in the mirrored picture. docs/finger-paper.md lists where it departs from the paper.
/// </summary>
/// <param name="filter">Null for the paper's own.</param>
internal sealed class PaperHandTracker(SourceInfo source, TrackingOptions options, IArticulationFilter? filter = null)
    : IHandTracker
{
    // Looking for a hand costs several frames' time, so it is not done in every frame.
    private const double SearchPauseSeconds = 0.2;

    // After a longer gap the hand may be anywhere.
    private const double LongestGapSeconds = 0.5;

    // Beyond this mismatch the hand counts as lost.
    private const double MostMismatch = 0.25;

    // The share of its last shift that the hand is expected to repeat.
    private const double Inertia = 0.5;

    private readonly IArticulationFilter _filter = filter
        ?? new ManifoldFilter(options.Prior ?? ArticulationPrior.Shipped, seed: 1);
    private readonly Observation _seen = new();
    private Track? _track;
    private double _lastSearch = double.NegativeInfinity;
    private (int All, int Oblique, int OtherSide) _starts;
    private bool _handIsInView;

    public Method Method => new(Technique.Fingers, Variant.Paper);

    public HandProfile? Profile => null;

    /// <summary>How often the model was placed on the hand. More than once means that it was lost.</summary>
    public int Starts => _starts.All;

    public IEnumerable<Message> Notes =>
        new[]
        {
            options.Prior is null ? CautionCodes.PaperHealthyPrior : CautionCodes.PaperOwnPrior,
            _starts.Oblique > 0 ? CautionCodes.PaperObliqueStart : null,
            2 * _starts.OtherSide > _starts.All
                ? CautionCodes.PaperOtherSide(options.ExpectedSide.Opposite().Name())
                : null,
        }.OfType<Message>();

    public HandSample Add(double time, Mat color, Mat? depth)
    {
        using var mirrored = options.ExpectedSide == Side.Left ? color.Flip(FlipMode.Y) : null;
        var (picture, camera) = (mirrored ?? color, source.CameraFor(color.Width, color.Height));
        if (_track is null || Math.Abs(time - _track.Time) > LongestGapSeconds)
            _track = Search(time, picture, camera.Fx);
        if (_track is null)
            return Missing(time);

        var expected = _track.Pose with { Wrist = _track.Pose.Wrist + _track.Shift * Inertia };
        var (window, hand) = (HandWindow.Around(expected, _track.Hand.Calibration.Shape.HandLength), _track.Hand);
        using (var cut = window.Cut(picture))
            _seen.Read(cut, _track.Color, window.FromPicture(expected));
        var postures = Alternation.Run(hand.Place(window.FromPicture(expected)), _track.Postures, _filter, _seen);
        var (pose, mismatch) = (window.ToPicture(hand.Pose), Likelihood.Mismatch(hand, _seen));
        if (mismatch > MostMismatch)
        {
            _track = null;
            return Missing(time);
        }

        // A hand that moves across the picture without turning is seen from another side.
        Vec3 Ray(OrthoPose at) => camera.Unproject(at.Project(OrthoPose.PalmCentre), 1);
        pose = pose with { Rotation = Rotation.Between(Ray(pose), Ray(_track.Pose)) * pose.Rotation };
        if (_track.Survey?.Add(hand, _seen) is { } palm)
            hand.Place(hand.Calibration with { Palm = palm }, hand.Pose);
        _track = _track with { Time = time, Pose = pose, Shift = pose.Wrist - _track.Pose.Wrist, Postures = postures };
        return new(
            time,
            HandStatus.Tracked,
            PaperEstimate.Of(hand.Calibration, pose, postures, mismatch, camera, color.Width, options.ExpectedSide)
        );
    }

    private HandSample Missing(double time) =>
        new(time, HandStatus.NoHand) { Advice = _handIsInView ? AdviceCodes.PaperModelLost : FailureCodes.NoHand };

    private Track? Search(double time, Mat picture, double focalLength)
    {
        if (Math.Abs(time - _lastSearch) < SearchPauseSeconds)
            return null;
        var start = HandStart.Find(
            picture,
            focalLength,
            options.Prior ?? ArticulationPrior.Shipped,
            options.Surface,
            options.Profile?.Shape ?? HandShape.Typical
        );
        (_lastSearch, _handIsInView) = (time, start is not null);
        if (start is null)
            return null;
        _starts = (
            _starts.All + 1,
            _starts.Oblique + (start.IsFrontal ? 0 : 1),
            _starts.OtherSide + (start.LooksLeft ? 1 : 0)
        );
        _filter.Start(start.Posture);
        return new(
            new(start.Calibration, start.Pose),
            start.Color,
            start.IsFrontal ? null : new(),
            time,
            start.Pose,
            default,
            ParticleSet.At(start.Posture)
        );
    }

    /// <param name="Survey">Null if the palm was calibrated from the front.</param>
    /// <param name="Pose">In the picture.</param>
    /// <param name="Shift">Of the wrist over the last frame, in pixels.</param>
    private sealed record Track(
        ProjectedHand Hand,
        SkinColor Color,
        PalmPattern? Survey,
        double Time,
        OrthoPose Pose,
        Vec2 Shift,
        ParticleSet Postures
    );
}
