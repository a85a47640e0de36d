using HandLab.Clinical.Goniometry;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.Sessions;

namespace HandLab.Server.Review;

/// <summary>One frame, as it shows one joint. All but its time is null if no hand was fitted in it.</summary>
/// <param name="Points">The three fitted joints on which the goniometer starts.</param>
/// <param name="ObliquityDegrees">
/// Between the joint's axis and the line of sight: 0 is side-on, and 90 is face-on.
/// </param>
/// <param name="FlexesClockwise">Bending the joint turns its far bone clockwise in the picture.</param>
public sealed record GoniometerFrame(
    double Seconds,
    IReadOnlyList<Pixel>? Points = null,
    double? ObliquityDegrees = null,
    bool? FlexesClockwise = null
);

/// <summary>The frames on which one end of a joint's range can be drawn.</summary>
/// <param name="Width">Of the pictures, in pixels.</param>
/// <param name="BestSeconds">The most nearly side-on frames near that end of the range, the best first.</param>
/// <param name="ObliqueDegrees">A value that is drawn on a more oblique frame gets a caution.</param>
public sealed record GoniometerView(
    int Width,
    int Height,
    double DurationSeconds,
    IReadOnlyList<GoniometerFrame> Frames,
    IReadOnlyList<double> BestSeconds,
    double ObliqueDegrees
);

/// <summary>Works out from the stored replay how each frame shows a joint.</summary>
internal sealed class GoniometerFrames(SessionPictures pictures)
{
    // How far apart the frames are when no hand was fitted in any, so that their times are unknown.
    private const double UntrackedStepSeconds = 0.1;

    public async Task<GoniometerView> LoadAsync(
        HandLabDb db,
        Session session,
        Assessment assessment,
        MeasureKind? kind,
        CancellationToken cancellation
    )
    {
        if (kind is null || Hinge.Of(kind) is not { } hinge)
            throw RefusalException.Invalid("Only the flexion or extension of a digit's joint can be drawn.");
        if (session.VideoExpiredAt is not null)
            throw RefusalException.Conflict("This session's video has expired. Type the value in instead.");
        var (width, height) = await pictures.SizeAsync(session)
            ?? throw RefusalException.Conflict("This session has no pictures to draw on. Type the value in instead.");

        List<GoniometerFrame> frames = [];
        List<(double, HingeView)> candidates = [];
        foreach (var frame in await db.GetReplayAsync(assessment.Id, cancellation))
        {
            var pixels = frame.Pixels();
            if (frame.Joints() is not { } joints || HingeView.Of(hinge, joints, pixels) is not { } view)
            {
                frames.Add(new(frame.Seconds));
                continue;
            }

            Pixel[] points = [.. hinge.Joints.Select(joint => new Pixel(pixels[joint].X, pixels[joint].Y))];
            frames.Add(new(frame.Seconds, points, Math.Round(view.ObliquityDegrees), view.FlexesClockwise));
            if (Counts(assessment.Provenance.Plan, frame.Seconds))
                candidates.Add((frame.Seconds, view));
        }

        return new(
            width,
            height,
            assessment.DurationSeconds,
            frames is [] ? Untracked(assessment.DurationSeconds) : frames,
            BestFrames.Choose(candidates, Hinge.SignOf(kind)),
            Goniometer.ObliqueDegrees
        );
    }

    private static bool Counts(AssessmentPlan plan, double seconds)
    {
        bool IsWithin(Interval span) => span.From <= seconds && seconds <= span.Until;
        return (plan.Trim is null || IsWithin(plan.Trim)) && !plan.Excluded.Any(IsWithin);
    }

    private static List<GoniometerFrame> Untracked(double durationSeconds) =>
        [
            .. Enumerable
                .Range(0, 1 + (int)(durationSeconds / UntrackedStepSeconds))
                .Select(step => new GoniometerFrame(Math.Round(step * UntrackedStepSeconds, 3))),
        ];
}
