using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Fitting;
using HandLab.Tracking.Stickers.Palm;
using HandLab.Tracking.Stickers.Paper;
using HandLab.Tracking.Wrist;
using OpenCvSharp;

namespace HandLab.Tracking.Stickers;

/// <summary>From camera frames to wrist angles, by either method.</summary>
/// <param name="keepsHistory">Needed for <see cref="Finish"/>. Without it, memory does not grow with time.</param>
internal sealed class StickerPipeline(SourceInfo source, TrackingOptions options, bool keepsHistory)
{
    /// <summary>An angle that is less sure than this is left empty.</summary>
    private static readonly double WorstAngleSd = double.DegreesToRadians(8);

    // Relative errors of a distance: from a ruler on skin, from stickers placed as at earlier visits, and from guessing the lens.
    private const double RulerSd = 0.025,
        ProfileSd = 0.045,
        GuessedLensSd = 0.15;

    private readonly StickerFinder _finder = new(options, source.DepthUnitMetres);
    private readonly List<(WristSample Sample, Blob[]? Blobs)> _history = [];
    private readonly Dictionary<(Message? Advice, bool SideIsWrong), int> _adviceGiven = [];
    private (IPalmTracker Tracker, BlobDetector Detector, PalmModel FirstMeasured)? _following;
    private DepthCrossCheck? _crossCheck;
    private bool _depthIsRefuted;
    private PinholeCamera _camera;
    private Size? _imageSize;

    /// <summary>What to do now, while the stickers have not been found or the depth cannot be used.</summary>
    public Message? Advice { get; private set; }

    private Method Method =>
        new(Technique.Stickers, options.Method == TrackingMethod.Paper ? Variant.Paper : Variant.Default)
        {
            LacksDepth = _following?.FirstMeasured.FromDepth != true,
        };

    public WristSample Add(double time, Mat image, Mat? depth)
    {
        // The lens and the palm model hold for one picture size only.
        if ((_imageSize ??= image.Size()) != image.Size())
            return Skip(time, WristStatus.CorruptFrame);
        _camera = source.CameraFor(image.Width, image.Height);
        var blobs = _following is var (tracker, detector, _)
            ? detector.Detect(image, tracker.Palm.FromDepth ? depth : null, tracker.RegionOfInterest(time, image))
            : Search(image, depth);
        if (_following is not { } following)
            return Keep(new(time, WristStatus.Searching), blobs);
        var estimate = following.Tracker.Track(time, blobs);
        if (_crossCheck?.Refutes(time, blobs, estimate) == true)
        {
            (_following, estimate) = ((_crossCheck.Tracker, following.Detector, _crossCheck.FirstMeasured), null);
            (_crossCheck, _depthIsRefuted, Advice) = (null, true, CautionCodes.DepthMisaligned);
        }

        return Keep(Describe(time, estimate), blobs);
    }

    /// <summary>Gives an unusable frame its row.</summary>
    public WristSample Skip(double time, WristStatus reason) => Keep(new(time, reason), null);

    /// <param name="smooth">False gives only what was known at each frame.</param>
    public WristTrack Finish(bool smooth)
    {
        WristSample[] samples = [.. _history.Select(entry => entry.Sample)];
        if (_following is not var (tracker, _, firstMeasured))
        {
            var (usualAdvice, sideIsWrong) = _adviceGiven
                .OrderByDescending(advice => advice.Value)
                .Select(advice => advice.Key)
                .FirstOrDefault();
            return new(samples, options.Side, Method, [], usualAdvice ?? FailureCodes.NoPicture)
            {
                SideIsWrong = sideIsWrong,
            };
        }

        if (smooth && tracker is PalmTracker live)
        {
            var usable = Enumerable.Range(0, samples.Length).Where(row => _history[row].Blobs is not null).ToArray();
            Blob[] BlobsOf(int row) =>
                firstMeasured.FromDepth ? _history[row].Blobs! : DepthCrossCheck.Flatten(_history[row].Blobs!);
            (var estimates, tracker) = PalmSmoother.Run(
                _camera,
                live,
                new(_camera, firstMeasured, options.PalmProfile),
                [.. usable.Select(row => (samples[row].Time, BlobsOf(row)))]
            );
            foreach (
                var (row, estimate) in usable
                    .Zip(estimates)
                    .Where(entry => entry.Second is not null || samples[entry.First].Status != WristStatus.Searching)
            )
            {
                samples[row] = Describe(samples[row].Time, estimate);
            }
        }

        var failure = samples.Any(sample => sample.Flexion is not null || sample.Ulnar is not null)
            ? null
            : FailureCodes.StickersUnclear;
        return new(
            samples,
            options.Side,
            Method,
            [
                .. _depthIsRefuted ? [CautionCodes.DepthMisaligned] : Array.Empty<Message>(),
                .. StickerCaveats.Of(samples, source, options, tracker),
            ],
            failure
        )
        {
            Palm = tracker.Palm,
            ZeroIsDoubtful = StickerCaveats.DoubtAboutZero(samples, tracker) is not null,
        };
    }

    private Blob[] Search(Mat image, Mat? depth)
    {
        var search = _finder.Search(image, depth, _camera);
        if (search.Named is not { } named)
            return KeepSearching(search);

        var (palm, pose) = PalmModel.Measure(
            named,
            options.Side,
            _camera,
            options.KnownPalmLength ?? TypicalPalm.Length
        );
        if (palm.Length is < TypicalPalm.ShortestLength or > TypicalPalm.LongestLength)
        {
            return KeepSearching(search with { Advice = AdviceCodes.PalmSizeImpossible });
        }

        Advice = null;
        var sightings = Sighting.Of(palm.FromDepth ? named : DepthCrossCheck.Flatten(named));
        _crossCheck = palm.FromDepth && options.Method == TrackingMethod.Default ? new(_camera, named, options) : null;
        IPalmTracker tracker =
            options.Method == TrackingMethod.Paper
                ? new PaperPalmTracker(_camera, image.Size(), palm, sightings, pose)
                : new PalmTracker(
                    _camera,
                    palm,
                    new PalmSurvey(_camera, palm, options.PalmProfile),
                    (sightings, pose),
                    refinesAsItGoes: true
                );
        _following = (
            tracker,
            new(StickerColor.Median([.. named.Select(blob => blob.Color)]), source.DepthUnitMetres),
            palm
        );
        return palm.FromDepth ? search.Blobs : DepthCrossCheck.Flatten(search.Blobs);
    }

    /// <summary>Telling advice counts for more, but one odd frame does not outweigh the rest.</summary>
    private Blob[] KeepSearching(StickerSearch search)
    {
        Advice = search.Advice;
        var given = (Advice, search.SideIsWrong);
        _adviceGiven[given] = _adviceGiven.GetValueOrDefault(given) + 1 + search.Promise;
        return search.Blobs;
    }

    private WristSample Describe(double time, PalmEstimate? estimate)
    {
        if (estimate is null)
            return new(time, WristStatus.Hidden);
        var fromDepth = _following?.FirstMeasured.FromDepth == true;
        var scaleSd =
            double.Hypot(
                fromDepth ? 0
                    : options.PalmLength is null ? ProfileSd
                    : RulerSd,
                source.Lens is null ? GuessedLensSd : 0
            ) * estimate.CameraFromHand.Position.Length;
        return new WristSample(time, WristStatus.Tracked)
        {
            Palm = estimate,
            PositionSd =
                fromDepth || options.KnownPalmLength is not null ? double.Hypot(estimate.PositionSd, scaleSd) : null,
        }.WithAngles(estimate.StartFromHand, options.WristZero, WorstAngleSd);
    }

    private WristSample Keep(WristSample sample, Blob[]? blobs)
    {
        if (keepsHistory)
            _history.Add((sample, blobs));
        return sample;
    }
}
