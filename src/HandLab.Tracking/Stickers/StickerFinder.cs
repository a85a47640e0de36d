using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Palm;
using OpenCvSharp;

namespace HandLab.Tracking.Stickers;

/// <summary>What a search for the six stickers came to.</summary>
/// <param name="Named">In the order of <see cref="Sticker"/>; null if they were not found.</param>
/// <param name="Advice">What to do about it, if they were not.</param>
/// <param name="Promise">Ranks failures, so that the most telling advice can be kept.</param>
internal sealed record StickerSearch(
    Blob[] Blobs,
    Blob[]? Named,
    Message? Advice,
    int Promise,
    bool SideIsWrong = false
);

/// <summary>Looks for the six stickers in frames until they are found: by the clicks, by the chosen colour, or by any common one.</summary>
internal sealed class StickerFinder(TrackingOptions options, double depthUnit)
{
    private readonly Dictionary<StickerColor, BlobDetector> _detectors = [];
    private StickerColor? _clickedColor;
    private int _searches;

    public StickerSearch Search(Mat image, Mat? depth, PinholeCamera camera)
    {
        if (
            options.Clicks is { } clicks
            && SearchAtClicks(image, depth, clicks) is var clicked
            && (clicked.Named is not null || !options.ClicksMayMiss)
        )
        {
            return clicked;
        }

        // Trying every colour on every frame would be slow, so after the first frame they take turns beside blue.
        var common = StickerColor.Common;
        IEnumerable<StickerColor> colors =
            options.StickerColor is { } chosen ? [chosen]
            : _searches == 0 ? common
            : [common[0], common[1 + _searches % (common.Count - 1)]];
        _searches++;
        StickerSearch? best = null;
        foreach (var search in colors.Select(color => Name(Detect(image, depth, color), camera)))
        {
            if (search.Named is not null)
                return search;
            best = best is null || search.Promise > Math.Max(best.Promise, 2) ? search : best;
        }

        return best!;
    }

    private StickerSearch Name(Blob[] blobs, PinholeCamera camera)
    {
        if (StickerNaming.Find(blobs, options.Side, camera) is { } named)
            return new(blobs, named, null, 0);
        if (StickerNaming.Find(blobs, options.Side.Opposite(), camera) is not null)
            return WrongSide(blobs);
        var onSkin = blobs.Count(blob => blob.LooksLikeSticker && blob.Roundness > 0.5 && blob.Diameter > 5);
        return new(
            blobs,
            null,
            onSkin switch
            {
                < 3 => AdviceCodes.NoStickers,
                < StickerSet.Count => AdviceCodes.TooFewStickers(onSkin),
                _ => AdviceCodes.StickersMisplaced,
            },
            Math.Min(onSkin, StickerSet.Count)
        );
    }

    private StickerSearch SearchAtClicks(Mat image, Mat? depth, IReadOnlyList<Vec2> clicks)
    {
        _clickedColor ??= options.StickerColor ?? StickerColor.PickAt(image, clicks);
        var blobs = _clickedColor is { } color ? Detect(image, depth, color) : [];
        if (StickerNaming.AtClicks(blobs, clicks) is not { } named)
        {
            return new(blobs, null, AdviceCodes.ClicksMiss, 0);
        }

        var side = StickerNaming.SideOf(
            named[(int)Sticker.Wrist].Centre,
            named[(int)Sticker.IndexMcp].Centre,
            named[(int)Sticker.LittleMcp].Centre
        );
        if (side != options.Side)
            return WrongSide(blobs);
        return StickerNaming.IsInOrder(named, side)
            ? new(blobs, named, null, 0)
            : new(blobs, null, AdviceCodes.ClicksOutOfOrder, 1);
    }

    private StickerSearch WrongSide(Blob[] blobs) =>
        new(
            blobs,
            null,
            AdviceCodes.StickersOtherSide(options.Side.Opposite().Name(), options.Side.Name()),
            Promise: 20,
            SideIsWrong: true
        );

    private Blob[] Detect(Mat image, Mat? depth, StickerColor color)
    {
        if (!_detectors.TryGetValue(color, out var detector))
            _detectors[color] = detector = new(color, depthUnit);
        return detector.Detect(image, depth);
    }
}
