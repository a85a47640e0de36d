using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Fitting;

namespace HandLab.Tracking.Stickers;

/// <summary>The default method's final analysis: tracks the stored blobs again with the best palm model, then smooths backwards.</summary>
internal static class PalmSmoother
{
    /// <summary>An estimate for each frame, and the tracker that holds the final model and starting pose.</summary>
    public static (PalmEstimate?[] Estimates, PalmTracker Tracker) Run(
        PinholeCamera camera,
        PalmTracker live,
        PalmSurvey fresh,
        IReadOnlyList<(double Time, Blob[] Blobs)> frames
    )
    {
        live.RefinePalm(thorough: true);

        // Without depth the first pass may have filed views under a mirrored tilt, so they are gathered once more.
        if (!live.Palm.FromDepth)
        {
            (_, live) = Track(camera, live, fresh, frames);
            live.RefinePalm(thorough: true);
        }

        var (steps, tracker) = Track(camera, live, survey: null, frames);
        var estimates = new PalmEstimate?[steps.Length];
        TrackStep? next = null;
        for (var frame = steps.Length - 1; frame >= 0; frame--)
        {
            if (steps[frame] is not { } step)
                continue;
            next = next is { Noise: { } noise }
                ? step with
                {
                    Motion = step.Motion.SmoothWith(next.Motion, noise),
                }
                : step;
            estimates[frame] = tracker.Describe(next);
            steps[frame] = null;
        }

        return (estimates, tracker);
    }

    private static (TrackStep?[] Steps, PalmTracker Tracker) Track(
        PinholeCamera camera,
        PalmTracker earlier,
        PalmSurvey? survey,
        IReadOnlyList<(double Time, Blob[] Blobs)> frames
    )
    {
        // If the stickers were first named later on, the known palm can now be found in the frames before that.
        var known =
            earlier.Start is { } start && start.Time == frames[0].Time
                ? (start.Sightings.ToArray(), start.Fit.Pose)
                : default((Sighting[], Pose)?);
        var tracker = new PalmTracker(camera, earlier.Palm, survey, known, refinesAsItGoes: false);
        return ([.. frames.Select(frame => tracker.Step(frame.Time, frame.Blobs))], tracker);
    }
}
