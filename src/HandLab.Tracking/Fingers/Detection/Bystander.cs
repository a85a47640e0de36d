using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Fingers.Observations;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Detection;

/// <summary>
/// Watches for a second hand beside the patient's, such as the therapist's, and follows it while it stays.
/// </summary>
/// <param name="lookEverySeconds">Between two searches, each of which costs about two frames of tracking.</param>
internal sealed class Bystander(double lookEverySeconds)
{
    // Metres: how far the landmarks of two hands are apart at the least, and how near a bone is when it hides a joint.
    private const double LeastApart = 0.04;
    private const double Touching = 0.014;

    // The search takes in this many times the patient's crop.
    private const double SearchSize = 2;
    private const double LeastPresence = 0.5;

    private double _lookedAt = double.NegativeInfinity;
    private int _looks;

    /// <summary>Null while there is none.</summary>
    public Landmarks? Hand { get; private set; }

    /// <summary>Whether two sets of landmarks are one hand, found twice.</summary>
    public static bool AreOneHand(Landmarks first, Landmarks second)
    {
        var apart = LeastApart * HandObservation.PixelsPerMetre(first);
        var wrists = (first.Pixels[Digits.Wrist] - second.Pixels[Digits.Wrist]).Length;
        return wrists < 1.5 * apart || first.Pixels.Zip(second.Pixels, (a, b) => (a - b).Length).Average() < apart;
    }

    /// <summary>Takes a hand that was found elsewhere for the second one, unless there is one already.</summary>
    public void Follow(Landmarks hand) => Hand ??= hand;

    /// <summary>Follows the second hand into a new frame.</summary>
    public void Continue(Mat picture)
    {
        var moved = Hand is null ? null : Landmarks.Read(Network.LiteLandmarks, picture, Hand.NextCrop);
        Hand = moved?.Presence >= LeastPresence ? moved : null;
    }

    /// <summary>Searches round the patient's hand, if a search is due.</summary>
    public void Look(double time, Mat picture, Landmarks patient)
    {
        if (Hand is not null && AreOneHand(patient, Hand))
            Hand = null;
        if (Hand is not null || time - _lookedAt < lookEverySeconds)
            return;
        _lookedAt = time;

        // The palm network is best at upright hands, and another person's mostly comes from the other way.
        double[] turns = [Math.PI, Math.PI / 2, Math.PI, -Math.PI / 2, 0];
        var own = patient.NextCrop;
        var region = own with { Size = SearchSize * own.Size, Angle = own.Angle + turns[_looks++ % turns.Length] };
        bool IsElsewhere(Crop found) =>
            (found.Centre - own.Centre).Length > 0.3 * own.Size || found.Down.Dot(own.Down) < 0.5;
        Hand = HandSearch
            .In(picture, region, Network.LiteLandmarks, IsElsewhere)
            .FirstOrDefault(found => !AreOneHand(patient, found));
    }

    /// <summary>
    /// Whether the second hand lies over any digit of the patient's. A picture does not say which is in front.
    /// </summary>
    public bool Covers(Landmarks patient)
    {
        if (Hand is not { } other)
            return false;
        var near = Touching * HandObservation.PixelsPerMetre(patient);
        bool IsNear(Vec2 point, int joint) =>
            Distance(point, other.Pixels[Digits.Parent(joint)], other.Pixels[joint]) < near;
        return patient
            .Pixels.Skip(1)
            .Any(point => Enumerable.Range(1, Digits.JointCount - 1).Any(joint => IsNear(point, joint)));
    }

    private static double Distance(Vec2 point, Vec2 from, Vec2 to)
    {
        var axis = to - from;
        var share = Math.Clamp((point - from).Dot(axis) / (axis.LengthSquared + 1e-9), 0, 1);
        return (point - from - axis * share).Length;
    }
}
