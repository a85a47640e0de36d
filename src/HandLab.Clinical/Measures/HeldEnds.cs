using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Tracking;

namespace HandLab.Clinical.Measures;

/// <summary>Reads the ends of a digit's ranges from the postures that it held.</summary>
internal static class HeldEnds
{
    /// <summary>One end of a joint's range, whether it was seen or not; null if the joint has no holds.</summary>
    /// <param name="outwards">1 for the angle's positive direction, and -1 for its negative one.</param>
    public static HeldValue? Of(Motion motion, AngleKind angle, int outwards)
    {
        if (motion[angle.Key] is not { Holds: [_, ..] holds })
            return null;

        // If the fist was seen badly, a well seen straight hand must not stand in for it, nor the other way round.
        var bends = angle.Digit is { } finger and not Digit.Thumb ? Sums(motion, finger, firstJoint: 0) : holds;
        return FurthestInHalf(holds, bends, outwards);
    }

    /// <summary>One end of the summed flexion of a finger's joints, from the first that is named to the tip.</summary>
    public static HeldValue OfSum(Motion motion, Digit finger, int firstJoint, int outwards)
    {
        var sums = Sums(motion, finger, firstJoint);
        return FurthestInHalf(sums, sums, outwards);
    }

    /// <summary>What a reader must know about the ends of these angles.</summary>
    public static IEnumerable<Message> Caveats(Motion motion, IEnumerable<AngleKind> angles)
    {
        (AngleKind Angle, string Direction, HeldValue Value)[] ends =
        [
            .. from angle in angles
            from outwards in (int[])[1, -1]
            let end = Of(motion, angle, outwards)
            where end is not null
            select (angle, outwards > 0 ? angle.Positive : angle.Negative!, end),
        ];
        var unseen = Array.FindAll(ends, end => !end.Value.IsSeen);
        if (unseen.Length > 0)
            yield return CautionCodes.EndsNotSeen(unseen.Select(end => NotSeen(end.Angle, end.Direction, end.Value)));
        if (
            ends.Any(end => end.Value is { IsSeen: true, HasTurned: false } && motion[end.Angle.Key]!.Method.LacksDepth)
        )
        {
            yield return CautionCodes.SeenFromOneSide;
        }
    }

    /// <summary>The furthest of the values whose holds lie in that half of the digit's movement.</summary>
    private static HeldValue FurthestInHalf(
        IReadOnlyList<HeldValue> values,
        IReadOnlyList<HeldValue> bends,
        int outwards
    )
    {
        var halfway = (bends.Min(bend => bend.Estimate.Value) + bends.Max(bend => bend.Estimate.Value)) / 2;
        return HeldValue.Furthest(
            values.Where((_, hold) => outwards * (bends[hold].Estimate.Value - halfway) >= 0),
            outwards
        );
    }

    private static HeldValue[] Sums(Motion motion, Digit finger, int firstJoint)
    {
        var joints = Array.ConvertAll(AngleKind.Of(finger)[firstJoint..Digits.BonesEach], angle =>
            motion[angle.Key]!.Holds
        );
        return [.. joints[0].Select((_, hold) => HeldValue.Sum(Array.ConvertAll(joints, joint => joint[hold])))];
    }

    private static Message NotSeen(AngleKind angle, string direction, HeldValue value)
    {
        var view = angle.Digit switch
        {
            _ when !value.IsHidden => AdviceCodes.KeepInView,
            Digit.Thumb => AdviceCodes.ShowThumbInProfile,
            Digit.Index or Digit.Middle => AdviceCodes.NeedsThumbSide,
            _ => AdviceCodes.NeedsLittleFingerSide,
        };
        return CautionCodes.EndNotSeen(angle.Joint, direction, MeasureKind.Of(angle, direction).Title, view);
    }
}
