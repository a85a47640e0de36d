using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Recordings;
using HandLab.Tracking.Fingers.Detection;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers;

/// <summary>Measures the hand in each of a folder's unrelated photographs.</summary>
internal static class Photographs
{
    private const int LargestFileBytes = 64 << 20;

    // A photograph of a hand alone is usually cut from a larger one, so its width says nothing about the lens. Metres.
    private const double NearestLikelyDistance = 0.55;

    // Those that cannot be read still get their row, so that the rows match the folder.
    private static readonly string[] Extensions =
    [
        ".jpg",
        ".jpeg",
        ".jfif",
        ".png",
        ".heic",
        ".heif",
        ".avif",
        ".webp",
        ".bmp",
        ".tif",
        ".tiff",
        ".gif",
    ];

    public static HandTrack Analyze(
        string folder,
        TrackingOptions options,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        if (!Directory.Exists(folder))
            throw new BadInputException($"{folder}: is not a folder. --stills takes a folder of photographs.");
        string[] files =
        [
            .. Directory
                .GetFiles(folder)
                .Where(file =>
                    Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
                    && !Path.GetFileName(file).StartsWith('.')
                )
                .Order(StringComparer.Ordinal),
        ];
        if (files.Length == 0)
            throw new BadInputException($"{folder}: has no photographs. Put JPEG or PNG files in it.");

        var (samples, notes) = (new List<HandSample>(), new List<Message>());
        foreach (var (row, file) in files.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            using var picture =
                new FileInfo(file).Length <= LargestFileBytes
                    ? CameraFrame.DecodePhotograph(File.ReadAllBytes(file))
                    : null;
            var hand = picture is null ? null : Find(picture, options.ExpectedSide);
            if (picture is null)
            {
                notes.Add(ImportCodes.PhotographUnreadable(file, Limits.ImageSide));
            }
            else if (hand is var (_, shown) && shown != options.ExpectedSide)
            {
                notes.Add(ImportCodes.PhotographOtherSide(file, shown.Name()));
            }

            samples.Add(
                hand is var (landmarks, side)
                    ? Measure(row, picture!, landmarks, side)
                    : new(row, picture is null ? HandStatus.CorruptFrame : HandStatus.NoHand)
            );
            progress((row + 1.0) / files.Length);
        }

        return new(samples, new(Technique.Fingers, Variant.Stills), null, notes);
    }

    /// <summary>The hand in one photograph, and the side that it shows; null if there is none.</summary>
    public static (Landmarks Landmarks, Side Shown)? Find(Mat picture, Side expected)
    {
        var (network, regions) = (Network.FullLandmarks, HandSearch.Regions(picture));
        IEnumerable<Landmarks>[] searches =
        [
            new[]
            {
                regions[0],
                regions[0] with
                {
                    Size = 1.7 * regions[0].Size,
                },
                regions[0] with
                {
                    Angle = Math.PI,
                },
            }.SelectMany(region => HandSearch.In(picture, region, network)),
            regions.Skip(1).SelectMany(region => HandSearch.In(picture, region, network)),
            HandSearch.Filling(picture, network),
        ];
        if (
            searches
                .Select(search => search.MaxBy(hand => hand.Presence + hand.Shows(expected)))
                .FirstOrDefault(hand => hand is not null)
            is not { } found
        )
        {
            return null;
        }

        // There is time for many looks: both networks, both ways round, at three turns and sizes.
        var crop = found.NextCrop;
        Landmarks[] looks =
        [
            .. from eye in new[] { network, Network.LiteLandmarks }
            from isFlipped in (bool[])[false, true]
            from change in (int[])[-1, 0, 1]
            select Landmarks.Read(
                eye,
                picture,
                new(
                    crop.Centre,
                    crop.Size * (1.05 + 0.07 * (isFlipped ? change : -change)),
                    crop.Angle + 0.2 * change,
                    isFlipped
                )
            ),
        ];
        var mean = Landmarks.Mean([found, .. looks.Where(look => look.Presence > 0.5)]);
        return (mean, mean.Shows(expected) > 0.12 ? expected : expected.Opposite());
    }

    private static HandSample Measure(int row, Mat picture, Landmarks landmarks, Side shown)
    {
        var camera = PinholeCamera.Typical(picture.Width, picture.Height);
        var focal = Math.Max(camera.Fx, HandObservation.PixelsPerMetre(landmarks) * NearestLikelyDistance);
        var sequence = new SmoothedSequence(new(new(), null, []), wristAtStart: default, counts: _ => false);
        sequence.Add(new(row, new(camera with { Fx = focal, Fy = focal }, shown), landmarks, picture, null, 0));
        return sequence.Finish().Single();
    }
}
