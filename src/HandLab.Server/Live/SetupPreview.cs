using System.Collections.Concurrent;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Sessions;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Media;
using HandLab.Tracking.Stickers;
using HandLab.Tracking.Stickers.Palm;
using OpenCvSharp;

namespace HandLab.Server.Live;

/// <summary>Before a session starts, shows the station's picture and checks the hand, the light, the distance and the sensors. Nothing is stored.</summary>
internal sealed class SetupPreview(LiveFeed feed)
{
    private readonly ConcurrentDictionary<Subject, bool> _rehearsed = [];

    public void Show(Session session, SourceInfo source, IReadOnlyList<Reading> readings)
    {
        var (isAssessment, isLens) = (
            session.Purpose == SessionPurpose.Assessment,
            session.Purpose == SessionPurpose.LensCalibration
        );
        byte[]? Payload(string stream) => readings.FirstOrDefault(reading => reading.Stream == stream)?.Payload;
        var jpeg =
            Payload(StreamNames.Color) is { } picture && Recordings.Images.ImageHeader.IsSoundJpeg(picture)
                ? picture
                : null;
        var (update, checks) =
            !isAssessment ? (new() { AdviceCode = isLens ? AdviceCodes.BeginWithBoard : AdviceCodes.BeginWithPose }, [])
            : session.UsesCamera ? Inspect(session, source, jpeg ?? [], Payload(StreamNames.Depth))
            : (
                new() { AdviceCode = AdviceCodes.HoldWristStill },
                Tracking.Inertial.Joint.Among([.. source.ImuPlaces]).Any()
                    ? []
                    : [Readiness.Failed("Joint", "None to measure", FailureCodes.NoJoint)]
            );
        checks = source.ImuPlaces.Any() && !isLens ? [.. checks, Readiness.OfSensors(source, readings)] : checks;
        feed.Publish(
            session.Id,
            update with
            {
                IsPreview = true,
                Jpeg = isAssessment || isLens ? jpeg : null,
                Quality = [.. checks.OrderBy(check => check.Advice is null).Select(check => check.Quality)],
                AdviceCode = checks.Select(check => check.Advice).OfType<Message>().FirstOrDefault()
                    ?? update.AdviceCode,
            }
        );
        if (
            isAssessment
            && readings.Count == source.Streams.Count
            && _rehearsed.TryAdd(session.Setup.IsFingers ? Subject.Fingers : Subject.Wrist, true)
        )
        {
            Rehearse(session, source, readings);
        }
    }

    /// <summary>A still second through a live pipeline that nobody sees, so that the first recording after a start does not wait for the compiler.</summary>
    private static void Rehearse(Session session, SourceInfo source, IReadOnlyList<Reading> readings)
    {
        var view = new LiveSession(source, session.TrackingOptions, guide: null);
        foreach (var frame in Enumerable.Range(0, 30))
        {
            foreach (var reading in readings.OrderBy(reading => reading.Stream == StreamNames.Color))
                view.Add(new LiveItem(Reading.At(frame / 30.0, reading.Stream, reading.Payload)));
        }
    }

    private static (LiveUpdate, Readiness[]) InspectBareHand(Session session, SourceInfo source, CameraFrame frame)
    {
        var tracker = new HandTracker(source, session.TrackingOptions, PipelineMode.Live);
        var sample = tracker.Add(0, frame.Color!, frame.Depth);
        var found =
            sample.Hand is null ? Readiness.Failed("Hand", "Not found", FailureCodes.NoHand)
            : tracker.SawOtherSide
                ? Readiness.Failed("Hand", "The other one", AdviceCodes.ShowDeclaredSide(session.Side.Name()))
            : Readiness.Passed("Hand", "Found");
        return (
            new()
            {
                Points = FingerMonitor.Points(sample),
                Skeleton = FingerMonitor.Skeleton(sample),
                AdviceCode = sample.Advice ?? AdviceCodes.ReadyToStart,
            },
            Check(frame.Color!, sample.Hand?.Pixels, Digit.Middle.Joint(0), found)
        );
    }

    private static (LiveUpdate, Readiness[]) InspectStickers(Session session, SourceInfo source, CameraFrame frame)
    {
        var image = frame.Color!;
        var search = new StickerFinder(session.TrackingOptions, source.DepthUnitMetres).Search(
            image,
            frame.Depth,
            source.CameraFor(image.Width, image.Height)
        );
        var found = search.Named is null
            ? Readiness.Failed("Stickers", "Not found", search.Advice ?? AdviceCodes.NoStickers)
            : Readiness.Passed("Stickers", "All six found");
        return (
            new()
            {
                Points =
                [
                    .. (search.Named ?? search.Blobs).Select(
                        (blob, index) =>
                            new LivePoint(
                                search.Named is null ? "blob" : StickerSet.Names[index],
                                blob.Centre.X,
                                blob.Centre.Y
                            )
                    ),
                ],
                AdviceCode = AdviceCodes.HoldWristStill,
            },
            Check(image, search.Named?.Select(blob => blob.Centre).ToArray(), (int)Sticker.MiddleMcp, found)
        );
    }

    /// <summary>The light comes first, since a dark picture is why nothing is found in it.</summary>
    /// <param name="points">The wrist first; null if the hand was not found.</param>
    private static Readiness[] Check(Mat picture, Vec2[]? points, int middleKnuckle, Readiness found) =>
        [
            Readiness.OfLight(picture, points ?? []),
            found,
            .. points is null
                ? []
                : new[] { Readiness.OfDistance(picture, points, (points[middleKnuckle] - points[0]).Length) },
        ];

    private static (LiveUpdate Update, Readiness[] Checks) Inspect(
        Session session,
        SourceInfo source,
        byte[] jpeg,
        byte[]? depth
    )
    {
        using var frame = CameraFrame.FromJpeg(0, jpeg, depth);
        if (frame.Color is null)
        {
            return (new(), [Readiness.Failed("Camera", "No picture", AdviceCodes.PictureUnreadable)]);
        }

        return session.Setup.IsFingers
            ? InspectBareHand(session, source, frame)
            : InspectStickers(session, source, frame);
    }
}
