using HandLab.Tracking.Fingers.Networks;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Detection;

/// <summary>Finds hands with nothing to go on.</summary>
internal static class HandSearch
{
    // The palm network is asked to be generous, and the landmark network has the last word.
    private const double LeastPalmScore = 0.3,
        LeastPresence = 0.75;
    private const int MostPalms = 4;

    /// <summary>The whole picture, then overlapping tiles in which a small hand is large enough for the palm network.</summary>
    public static Crop[] Regions(Mat picture)
    {
        var whole = PalmDetector.Whole(picture);
        IEnumerable<double> Centres(int length, double size) =>
            (int)Math.Ceiling((length - size) / (0.7 * size)) is > 0 and var steps
                ? Enumerable.Range(0, steps + 1).Select(step => size / 2 + (length - size) * step / steps)
                : [length / 2.0];
        return
        [
            whole,
            .. from size in (double[])[whole.Size * 0.55, whole.Size * 0.3]
            where size > 1.5 * Network.Palm.Side
            from y in Centres(picture.Height, size)
            from x in Centres(picture.Width, size)
            select new Crop(new(x, y), size, 0),
        ];
    }

    /// <param name="isWanted">Passes over some palms before the landmark network is spent on them.</param>
    public static IEnumerable<Landmarks> In(
        Mat picture,
        Crop region,
        Network network,
        Func<Crop, bool>? isWanted = null
    ) =>
        PalmDetector
            .Find(picture, region, LeastPalmScore)
            .Where(isWanted ?? (_ => true))
            .Take(MostPalms)
            .Select(crop => Confirm(picture, crop, network))
            .OfType<Landmarks>();

    /// <summary>For a close-up, whose hand can be too large for the palm network: the landmark network tries it each way up.</summary>
    public static IEnumerable<Landmarks> Filling(Mat picture, Network network) =>
        from share in (double[])[1, 0.65]
        from turn in Enumerable.Range(0, 8)
        let whole = PalmDetector.Whole(picture)
        let hand = Confirm(picture, whole with { Size = whole.Size * share, Angle = turn * Math.Tau / 8 }, network)
        where hand is not null
        select hand;

    /// <summary>Centres the crop, then looks at it both ways round, since one look often mistakes the side.</summary>
    private static Landmarks? Confirm(Mat picture, Crop crop, Network network)
    {
        var first = Landmarks.Read(network, picture, crop);
        if (first.Presence < 0.2)
            return null;
        var hand = Landmarks.Mean([
            Landmarks.Read(network, picture, first.NextCrop),
            Landmarks.Read(network, picture, first.NextCrop with { IsFlipped = true }),
        ]);
        return hand.Presence >= LeastPresence ? hand : null;
    }
}
