using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Tracking.Anatomy.Profile;

/// <summary>What is known of one hand: its bones from the finger tracker, and its palm from the stickers. Either may be unknown.</summary>
internal sealed record AnatomyBelief(HandBelief? Hand = null, PalmBelief? Palm = null)
{
    public bool IsEmpty => Hand is null && Palm is null;

    /// <summary>What one visit alone shows.</summary>
    public static AnatomyBelief Of(HandProfile? hand, PalmProfile? palm) =>
        new(hand is null ? null : HandBelief.Of(hand), palm is null ? null : PalmBelief.Of(palm));

    /// <summary>Why a visit must be kept out; null if it agrees, or there is nothing to compare.</summary>
    public Message? Objection(AnatomyBelief visit) =>
        (visit.Hand is null ? null : Hand?.Objection(visit.Hand))
        ?? (visit.Palm is null ? null : Palm?.Objection(visit.Palm));

    public AnatomyBelief Given(AnatomyBelief visit) =>
        new(
            visit.Hand is null ? Hand : Hand?.Given(visit.Hand) ?? visit.Hand,
            visit.Palm is null ? Palm : Palm?.Given(visit.Palm) ?? visit.Palm
        );

    public TrackingOptions StartFrom(TrackingOptions options) =>
        options with
        {
            Profile = Hand?.Profile,
            PalmProfile = Palm?.Profile,
        };
}
