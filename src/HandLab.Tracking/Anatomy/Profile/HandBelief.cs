using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Messages;

namespace HandLab.Tracking.Anatomy.Profile;

/// <summary>The profile of a bare hand, as its visits have shown it.</summary>
/// <param name="LastingSds">What the tracker gets wrong at every visit alike.</param>
internal sealed record HandBelief(Dimensions Dimensions, double[] LastingSds)
{
    // Set on rendered hands in unlike views: the relative spread of size from visit to visit, and the lasting error in the fit's own deviations.
    private const double SizeSd = 0.015,
        LastingShare = 2;

    // In standard deviations.
    private const double SizeLimit = 4,
        ShapeLimit = 1.8;

    public HandProfile Profile =>
        new(
            new([.. Dimensions.Values.Select(value => value.Value)]),
            Dimensions.WholeSds(index => LastingSds[index]),
            Dimensions.HasScale
        );

    /// <summary>From the wrist to the middle fingertip. Its Sd is how well the visits have settled it, without the lasting error.</summary>
    public Estimate Length =>
        Dimensions.Along(
            HandShape.BaseIndex(Digit.Middle),
            HandShape.LengthIndex(Digit.Middle, 0),
            HandShape.LengthIndex(Digit.Middle, 1),
            HandShape.LengthIndex(Digit.Middle, 2)
        );

    /// <summary>What one visit alone shows.</summary>
    public static HandBelief Of(HandProfile visit) =>
        new(
            new(
                [.. visit.Sds.Select((sd, index) => new Estimate(visit.Shape.Values[index], VisitShare(index) * sd))],
                visit.HasScale ? SizeSd : double.PositiveInfinity
            ),
            [.. visit.Sds.Select(sd => LastingShare * sd)]
        );

    /// <summary>Why a visit cannot be of this hand; null if it can.</summary>
    public Message? Objection(HandBelief visit) =>
        Dimensions.SizeSurprise(visit.Dimensions) > SizeLimit
            ? CautionCodes.ProfileOtherSize(Dimensions.RatioOf(visit.Dimensions))
        : Dimensions.ShapeSurprise(visit.Dimensions) > ShapeLimit ? CautionCodes.ProfileOtherShape
        : null;

    public HandBelief Given(HandBelief visit) =>
        new(Dimensions.Given(visit.Dimensions), [.. LastingSds.Zip(visit.LastingSds, Math.Min)]);

    /// <summary>The spread from visit to visit, in the fit's own deviations. Thickness, the thumb and the wrist's place depend most on the view.</summary>
    private static double VisitShare(int index) =>
        (index % HandShape.PerDigit) switch
        {
            0 => 1,
            < 6 => 0.7,
            _ => 2,
        } * (index < HandShape.PerDigit ? 1.5 : 1);
}
