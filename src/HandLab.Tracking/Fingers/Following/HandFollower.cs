using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Networks;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Following;

/// <summary>Keeps the landmark network on one hand, however many are in the picture, and finds that hand again when it returns.</summary>
/// <param name="expected">The side that the patient's hand should show.</param>
/// <param name="network">The one to look with.</param>
/// <param name="isThorough">There is time for a second look with the lite network, and for longer searches.</param>
internal sealed class HandFollower(Side expected, Network network, bool isThorough)
{
    private const double LeastPresence = 0.5;

    // Seconds: the memory of the vote on the side, how long a hand must be followed for its side to be certain, and how long its colour identifies it.
    private const double VoteSeconds = 0.4,
        CertainSeconds = 1.5,
        ColorSeconds = 5;

    // A smaller crop, in pixels, has fingers one or two pixels wide.
    private const double SmallestCrop = 32;

    // A palm and the back of the other hand can look alike, so the declared side holds unless it is less likely than this.
    private const double Contradicted = 0.15;

    private Crop? _crop;
    private Vec3 _color;
    private double _lastSeen = double.NegativeInfinity,
        _lastTime = double.NegativeInfinity,
        _followedSeconds,
        _agreement;
    private int _searches;

    /// <summary>The side that the followed hand shows.</summary>
    public Side Shown { get; private set; }

    /// <summary>The last search found a hand, but not the one that was being followed.</summary>
    public bool SeesAnotherHand { get; private set; }

    /// <summary>Skin of any tone is redder than it is blue or green. Most examination gloves are not.</summary>
    public bool LooksGloved => Math.Max(_color.X, _color.Y) - _color.Z > 0.15;

    public Landmarks? Follow(double time, Mat picture)
    {
        var hand = (_lastSeen == _lastTime && _crop is { } crop ? Continue(time, picture, crop) : null)
            ?? Search(time, picture);
        _lastTime = time;
        if (hand is not null)
            (_crop, _lastSeen, _searches, SeesAnotherHand) = (hand.NextCrop, time, 0, false);
        return hand;
    }

    private static bool IsInView(Landmarks hand, Mat picture) =>
        hand.NextCrop.Size > SmallestCrop
        && hand.Outside(picture).Count(isOutside => isOutside) < 0.4 * Digits.JointCount;

    /// <summary>The median over the bones, as logarithms, so that a difference is a ratio.</summary>
    private static Vec3 ColorOf(Landmarks hand, Mat picture)
    {
        Vec3b[] samples =
        [
            .. Enumerable
                .Range(1, Digits.JointCount - 1)
                .Select(joint => (hand.Pixels[joint] + hand.Pixels[Digits.Parent(joint)]) / 2)
                .Select(at =>
                    picture.At<Vec3b>(
                        (int)Math.Clamp(at.Y, 0, picture.Height - 1),
                        (int)Math.Clamp(at.X, 0, picture.Width - 1)
                    )
                ),
        ];
        double Channel(int channel) =>
            Math.Log(10 + samples.Select(sample => sample[channel]).Order().ElementAt(samples.Length / 2));
        return new(Channel(0), Channel(1), Channel(2));
    }

    private Landmarks? Continue(double time, Mat picture, Crop crop)
    {
        var (elapsed, flip) = (time - _lastTime, Shown == Side.Left);
        var hand = Landmarks.Read(network, picture, crop with { IsFlipped = flip });

        // After a quick movement the hand was off centre, where the network does worse.
        if (hand.Presence > 0.1 && (hand.NextCrop.Centre - crop.Centre).Length > 0.12 * crop.Size)
            hand = Landmarks.Read(network, picture, (crop = hand.NextCrop) with { IsFlipped = flip });
        if (isThorough && elapsed > 0.025)
        {
            hand = Landmarks.Mean([
                hand,
                Landmarks.Read(Network.LiteLandmarks, picture, crop with { IsFlipped = !flip }),
            ]);
        }

        if (hand.Presence < LeastPresence || !IsInView(hand, picture))
            return null;

        var (color, share) = (ColorOf(hand, picture), 1 - Math.Exp(-elapsed / VoteSeconds));
        _agreement += share * (hand.Shows(Shown) - _agreement);
        _followedSeconds += Math.Min(elapsed, VoteSeconds);
        if (Unlikeness(color) > 3 || (_agreement < 0.2 && _followedSeconds > CertainSeconds))
            return null;
        if (_agreement < (Shown == expected ? Contradicted : 0.6) && _followedSeconds <= CertainSeconds)
            (Shown, _agreement) = (Shown.Opposite(), 1 - _agreement);
        _color += (color - _color) * share;
        return hand;
    }

    /// <summary>A hand that turns into the shade changes its colour too, so one that is just where ours was needs no proof.</summary>
    private bool CouldHaveReturned(double time, Landmarks hand, Mat picture) =>
        time - _lastSeen > ColorSeconds
        || (_crop is { } last && (hand.NextCrop.Centre - last.Centre).Length < 0.3 * last.Size)
        || Unlikeness(ColorOf(hand, picture)) < 1;

    /// <summary>In units of how far one hand's colour usually strays: far in brightness, and little in hue.</summary>
    private double Unlikeness(Vec3 color)
    {
        var (change, grey) = (color - _color, new Vec3(1, 1, 1));
        var brighter = change.Dot(grey) / 3;
        return double.Hypot(brighter / 0.6, (change - grey * brighter).Length / 0.17);
    }

    private Landmarks? Search(double time, Mat picture)
    {
        var isKnown = _followedSeconds > CertainSeconds;
        bool MayBeOurs(Landmarks hand) =>
            (!isKnown || Math.Max(hand.Shows(Shown), hand.Shows(expected)) > 0.4)
            && (hand.Shows(Shown) < 0.4 || CouldHaveReturned(time, hand, picture));
        var (wanted, found) = (isKnown ? Shown : expected, new List<Landmarks>());
        foreach (var region in RegionsToSearch(picture))
        {
            found.AddRange(HandSearch.In(picture, region, network).Where(hand => IsInView(hand, picture)));
            if (found.Any(hand => hand.Shows(wanted) > 0.5 && MayBeOurs(hand)))
                break;
        }

        // Of two hands of the right side, the one nearest to the last place; at first, the larger.
        SeesAnotherHand = found.Count > 0 || (SeesAnotherHand && _searches % 8 != 0);
        var best = found
            .Where(MayBeOurs)
            .OrderByDescending(hand => hand.Shows(wanted) > 0.5)
            .ThenBy(hand => _crop is { } last ? (hand.NextCrop.Centre - last.Centre).Length : -hand.NextCrop.Size)
            .FirstOrDefault();
        if (best is null)
            return null;
        var side = best.Shows(wanted) > (isKnown ? 0.4 : Contradicted) ? wanted : wanted.Opposite();
        (_followedSeconds, Shown, _agreement, _color) = (
            side == Shown ? _followedSeconds : 0,
            side,
            best.Shows(side),
            ColorOf(best, picture)
        );
        return best;
    }

    /// <summary>Everything at first. After that each frame gets one region, or two, so that an empty picture costs no more than a hand.</summary>
    private IEnumerable<Crop> RegionsToSearch(Mat picture)
    {
        var (regions, turn) = (HandSearch.Regions(picture), _searches++);
        if (double.IsInfinity(_lastTime))
            return [regions[0], regions[0] with { Angle = Math.PI }, .. regions[1..]];

        // The palm network is best at upright hands, so the picture is tried each way up in turn.
        var likely =
            _crop is { } last && turn % 4 == 0
                ? last with
                {
                    Size = 2 * last.Size,
                }
                : regions[0] with
                {
                    Angle = turn / 2 * Math.PI / 2,
                };
        return isThorough
            ? [likely, regions[turn % regions.Length]]
            : [turn % 2 == 0 ? likely : regions[turn / 2 % regions.Length]];
    }
}
