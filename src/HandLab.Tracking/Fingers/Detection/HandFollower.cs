using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Networks;
using OpenCvSharp;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Tracking.Fingers.Detection;

/// <summary>
/// Keeps the landmark network on the patient's hand, however many are in the picture. It gives nothing while another
/// hand covers that one, and finds it again afterwards.
/// </summary>
/// <param name="expected">The side that the patient's hand should show.</param>
/// <param name="network">The one to look with.</param>
/// <param name="isThorough">There is time for a second look with the lite network, and for longer searches.</param>
internal sealed class HandFollower(Side expected, Network network, bool isThorough)
{
    private const double LeastPresence = 0.5;

    // The memory of the vote on the side, and of the skin's colour.
    private const double VoteSeconds = 0.4;

    // A hand that has been followed this long is known: its side is certain, and no other hand may take its place.
    private const double KnownSeconds = 1.5;

    // For this long after it was lost, a hand is recognised by its colour. The light may have changed after that.
    private const double ColorSeconds = 5;

    // A hand that was covered counts as free again once this long has passed without the other hand over it.
    private const double UncoverSeconds = 0.25;

    // A smaller crop, in pixels, has fingers one or two pixels wide.
    private const double SmallestCrop = 32;

    // A palm and the back of the other hand can look alike, so the declared side holds unless it is less likely than
    // this.
    private const double Contradicted = 0.15;

    // From one frame to the next: the most that a wrist's landmark jumps in metres, and a wrist's top speed in m/s.
    private const double LongestJump = 0.05;
    private const double TopSpeed = 2;
    private const double SharpestTurn = 70 * Degree;

    // A hand that returns: how near in metres counts as the same place, and how differently it may point and be sized.
    private const double SamePlace = 0.07;
    private const double WidestReturn = 80 * Degree;
    private const double LargestSizeRatio = 1.6;

    // After it was covered, it must be much as it was: the other hand is nearer the camera, and points another way.
    private const double SameDirection = 25 * Degree;
    private const double SameSizeRatio = 1.22;

    private readonly Bystander _bystander = new(lookEverySeconds: isThorough ? 0.2 : 1);

    // The patient's hand as it was last followed, and as it looked when nothing covered it.
    private Crop? _crop;
    private Appearance? _appearance;
    private double _lastSeen = double.NegativeInfinity;
    private double _lastTime = double.NegativeInfinity;
    private double _coveredAt = double.NegativeInfinity;
    private double _followedSeconds;
    private double _agreement;
    private int _searches;

    /// <summary>The side that the followed hand shows.</summary>
    public Side Shown { get; private set; }

    /// <summary>The last search found a hand, but not the one that was being followed.</summary>
    public bool SeesAnotherHand { get; private set; }

    /// <summary>Another hand lies over the patient's, or where the patient's was.</summary>
    public bool IsCovered => _lastTime - _coveredAt < UncoverSeconds;

    public bool LooksGloved => _appearance?.LooksGloved == true;

    private bool IsKnown => _followedSeconds > KnownSeconds;

    public Landmarks? Follow(double time, Mat picture)
    {
        var wasCovered = IsCovered;
        _bystander.Continue(picture);
        var hand = _lastSeen == _lastTime && _crop is { } crop ? Continue(time, picture, crop) : null;
        hand ??= Search(time, picture);
        var elapsed = time - _lastTime;
        _lastTime = time;

        if (hand is null)
            return null;

        // The network may have slid from the patient's hand to the one over it.
        if (IsTheBystanders(hand, picture) || (wasCovered && !IsAsItWas(hand, picture)))
        {
            _bystander.Follow(hand);
            _coveredAt = time;
            return null;
        }

        _crop = hand.NextCrop;
        _lastSeen = time;
        _searches = 0;
        SeesAnotherHand = false;
        _bystander.Look(time, picture, hand);
        if (_bystander.Covers(hand))
            _coveredAt = time;
        if (IsCovered)
            return null;

        var seen = Appearance.Of(hand, picture);
        var color = _appearance?.Color ?? seen.Color;
        _appearance = seen with { Color = color + (seen.Color - color) * (1 - Math.Exp(-elapsed / VoteSeconds)) };
        return hand;
    }

    private static bool IsInView(Landmarks hand, Mat picture) =>
        hand.NextCrop.Size > SmallestCrop
        && hand.Outside(picture).Count(isOutside => isOutside) < 0.4 * Digits.JointCount;

    private Landmarks? Continue(double time, Mat picture, Crop crop)
    {
        var elapsed = time - _lastTime;
        var hand = Read(
            picture,
            crop with
            {
                IsFlipped = Shown == Side.Left,
            },
            looksTwice: isThorough && elapsed > 0.025
        );
        if (
            hand.Presence < LeastPresence
            || !IsInView(hand, picture)
            || HasJumped(Appearance.Of(hand, picture), elapsed)
        )
        {
            return null;
        }

        _agreement += (1 - Math.Exp(-elapsed / VoteSeconds)) * (hand.Shows(Shown) - _agreement);
        _followedSeconds += Math.Min(elapsed, VoteSeconds);
        if (IsKnown)
            return _agreement < 0.2 ? null : hand;
        if (_agreement < (Shown == expected ? Contradicted : 0.6))
        {
            Shown = Shown.Opposite();
            _agreement = 1 - _agreement;
        }

        return hand;
    }

    private Landmarks Read(Mat picture, Crop crop, bool looksTwice)
    {
        var hand = Landmarks.Read(network, picture, crop);

        // After a quick movement the hand was off centre, where the network does worse.
        if (hand.Presence > 0.1 && (hand.NextCrop.Centre - crop.Centre).Length > 0.12 * crop.Size)
        {
            crop = hand.NextCrop with { IsFlipped = crop.IsFlipped };
            hand = Landmarks.Read(network, picture, crop);
        }

        return looksTwice
            ? Landmarks.Mean([
                hand,
                Landmarks.Read(Network.LiteLandmarks, picture, crop with { IsFlipped = !crop.IsFlipped }),
            ])
            : hand;
    }

    /// <summary>
    /// The network slips to whichever hand fills its crop, so a change that no arm could make is another hand.
    /// </summary>
    private bool HasJumped(Appearance seen, double elapsed) =>
        _appearance is { } last
        && (
            last.ShiftTo(seen) > LongestJump + TopSpeed * elapsed
            || last.TurnTo(seen) > SharpestTurn
            || last.ColorDistanceTo(seen) > 3
        );

    /// <summary>
    /// When a second hand leaves, its tracking may fall on the patient's, so one that is just as that was counts as it.
    /// </summary>
    private bool IsTheBystanders(Landmarks hand, Mat picture) =>
        _bystander.Hand is { } other && Bystander.AreOneHand(other, hand) && !IsAsItWas(hand, picture);

    private bool IsAsItWas(Landmarks hand, Mat picture)
    {
        var seen = Appearance.Of(hand, picture);
        return _appearance is not { } last
            || (
                last.ShiftTo(seen) < SamePlace
                && last.TurnTo(seen) < SameDirection
                && last.SizeRatioTo(seen) < SameSizeRatio
            );
    }

    private bool CouldBeThePatients(double time, Landmarks hand, Mat picture)
    {
        if (_appearance is not { } last)
            return true;
        if (IsTheBystanders(hand, picture))
            return false;
        if (IsKnown && Math.Max(hand.Shows(Shown), hand.Shows(expected)) <= 0.4)
            return false;

        // The hand of the declared side may take over from one of the other side that was followed by mistake.
        if (hand.Shows(Shown) < 0.4)
            return true;
        var seen = Appearance.Of(hand, picture);
        if (_followedSeconds > VoteSeconds && last.TurnTo(seen) > WidestReturn)
            return false;

        // A hand that turns into the shade changes its colour, so one that is just where ours was needs no more proof.
        var isInPlace = last.ShiftTo(seen) < SamePlace && last.SizeRatioTo(seen) < LargestSizeRatio;
        var isLongAgo = time - Math.Max(_lastSeen, _coveredAt) > ColorSeconds;
        if (_coveredAt > _lastSeen - UncoverSeconds)
            return isLongAgo || IsAsItWas(hand, picture);
        return isLongAgo || isInPlace || last.ColorDistanceTo(seen) < 1;
    }

    private Landmarks? Search(double time, Mat picture)
    {
        var wanted = IsKnown ? Shown : expected;
        List<Landmarks> found = [];
        foreach (var region in RegionsToSearch(picture))
        {
            found.AddRange(HandSearch.In(picture, region, network).Where(hand => IsInView(hand, picture)));
            if (found.Any(hand => hand.Shows(wanted) > 0.5 && CouldBeThePatients(time, hand, picture)))
                break;
        }

        // Of two hands of the right side, the one nearest to the last place; at first, the larger.
        var best = found
            .Where(hand => CouldBeThePatients(time, hand, picture))
            .OrderByDescending(hand => hand.Shows(wanted) > 0.5)
            .ThenBy(hand => _crop is { } last ? (hand.NextCrop.Centre - last.Centre).Length : -hand.NextCrop.Size)
            .FirstOrDefault();
        SeesAnotherHand = found.Count > 0 || _bystander.Hand is not null || (SeesAnotherHand && _searches % 8 != 0);
        if (best is null)
        {
            if (found.Append(_bystander.Hand).Any(other => other is not null && LiesWhereThePatientsWas(other)))
                _coveredAt = time;
            return null;
        }

        var side = best.Shows(wanted) > (IsKnown ? 0.4 : Contradicted) ? wanted : wanted.Opposite();
        _followedSeconds = side == Shown ? _followedSeconds : 0;
        _agreement = best.Shows(side);
        _appearance = IsCovered ? _appearance : Appearance.Of(best, picture);
        Shown = side;
        return best;
    }

    private bool LiesWhereThePatientsWas(Landmarks other) =>
        _crop is { } last && other.Pixels.Any(pixel => (pixel - last.Centre).Length < 0.3 * last.Size);

    /// <summary>
    /// Everything at first. After that each frame gets one region, or two, so that an empty picture costs little.
    /// </summary>
    private IEnumerable<Crop> RegionsToSearch(Mat picture)
    {
        var regions = HandSearch.Regions(picture);
        var turn = _searches++;
        if (double.IsInfinity(_lastTime))
            return [regions[0], regions[0] with { Angle = Math.PI }, .. regions[1..]];

        // The palm network is best at upright hands, so the picture is tried each way up in turn.
        var turned = regions[0] with { Angle = turn / 2 * Math.PI / 2 };
        var likely = _crop is { } last && turn % 4 == 0 ? last with { Size = 2 * last.Size } : turned;
        if (isThorough)
            return [likely, regions[turn % regions.Length]];
        return [turn % 2 == 0 ? likely : regions[turn / 2 % regions.Length]];
    }
}
