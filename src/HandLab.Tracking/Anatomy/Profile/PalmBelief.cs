using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Measures;
using HandLab.Messages;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Tracking.Anatomy.Profile;

/// <summary>Where the stickers sit on a hand, as its visits have shown it.</summary>
internal sealed record PalmBelief(Dimensions Dimensions)
{
    private const double SizeSd = 0.02,
        SizeLimit = 4;

    // Chi-squared values that chance passes about once in 3,000: for one sticker, and for the other five.
    private const double OneStickerLimit = 16,
        OthersLimit = 28;

    private static readonly string[] Places =
    [
        "on the wrist",
        "at the base of the thumb",
        "on the index knuckle",
        "on the middle knuckle",
        "on the ring knuckle",
        "on the little knuckle",
    ];

    public PalmProfile Profile =>
        new(
            Points(value => value.Value),
            [.. Dimensions.WholeSds(_ => 0).Chunk(3).Select(ToPoint)],
            Dimensions.HasScale
        );

    /// <summary>From the wrist sticker to the middle knuckle's.</summary>
    public Estimate Length => Dimensions.Along(3 * (int)Sticker.MiddleMcp);

    /// <summary>What one visit alone shows. Without depth a sticker's height is mostly what was expected, and so counts for little.</summary>
    public static PalmBelief Of(PalmProfile visit) =>
        new(
            new Dimensions(
                [
                    .. from sticker in Enumerable.Range(0, StickerSet.Count)
                    from axis in Enumerable.Range(0, 3)
                    let unseen = axis == 2 && !visit.HasScale ? 0.01 : 0
                    select new Estimate(
                        visit.Points[sticker][axis],
                        unseen + double.Hypot(visit.Sds[sticker][axis], PalmProfile.PlacementSd[axis])
                    ),
                ],
                visit.HasScale ? SizeSd : double.PositiveInfinity
            )
        );

    /// <summary>Why a visit cannot be of this hand with its stickers in their places; null if it can.</summary>
    public Message? Objection(PalmBelief visit)
    {
        var variance = Points(value => value.Sd)
            .Zip(visit.Points(value => value.Sd), (own, its) => own.X * own.X + its.X * its.X)
            .Average();
        var whole = Misfit(visit, without: -1);
        var (sticker, others) = Enumerable
            .Range(0, StickerSet.Count)
            .Select(sticker => (sticker, Misfit(visit, sticker)))
            .MinBy(entry => entry.Item2.Squares);
        return others.Squares > OthersLimit * variance ? CautionCodes.ProfileOtherShape
            : whole.Squares - others.Squares > OneStickerLimit * variance
                ? CautionCodes.ProfileStickerMoved(Places[sticker], 1000 * others.LeftOut)
            : Dimensions.SizeSurprise(visit.Dimensions) > SizeLimit
                ? CautionCodes.ProfileOtherSize(Dimensions.RatioOf(visit.Dimensions))
            : null;
    }

    public PalmBelief Given(PalmBelief visit) => new(Dimensions.Given(visit.Dimensions));

    private static Vec3 ToPoint(double[] axes) => new(axes[0], axes[1], axes[2]);

    private Vec3[] Points(Func<Estimate, double> part) => [.. Dimensions.Values.Select(part).Chunk(3).Select(ToPoint)];

    /// <summary>Lays the visit's stickers over the profile's, in the palm's plane, at the turn and size that fit best.</summary>
    private (double Squares, double LeftOut) Misfit(PalmBelief visit, int without)
    {
        IEnumerable<Vec3> Kept(Vec3[] points) => points.Where((_, sticker) => sticker != without);
        Vec3[] Centred(PalmBelief palm)
        {
            var flat = Array.ConvertAll(palm.Points(value => value.Value), point => point with { Z = 0 });
            return Array.ConvertAll(flat, point => point - Kept(flat).Mean());
        }

        var (own, its) = (Centred(this), Centred(visit));
        var turn = Kept(own).Zip(Kept(its), Mat3.Outer).Mean().NearestTurn(Vec3.UnitZ);
        var scale = Math.Sqrt(
            Kept(own).Sum(point => point.LengthSquared) / Kept(its).Sum(point => point.LengthSquared)
        );
        Vec3[] errors = [.. own.Zip(its, (known, seen) => turn * seen * scale - known)];
        return (Kept(errors).Sum(error => error.LengthSquared), errors.ElementAtOrDefault(without).Length);
    }
}
