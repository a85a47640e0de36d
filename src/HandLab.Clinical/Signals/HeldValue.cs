using HandLab.Kinematics.Measures;
using HandLab.Tracking.Fingers;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Clinical.Signals;

/// <summary>An angle in one held posture, in degrees.</summary>
/// <param name="Time">Of the picture that shows it best, in seconds from the recording's start.</param>
internal sealed record HeldValue(Estimate Estimate, double Time)
{
    /// <summary>The views leave it too uncertain to be reported.</summary>
    public bool IsHidden { get; init; }

    /// <inheritdoc cref="HeldPosture.IsCutOff"/>
    public bool IsCutOff { get; init; }

    /// <inheritdoc cref="HeldPosture.HasTurned"/>
    public bool HasTurned { get; init; }

    public bool IsSeen => !IsHidden && !IsCutOff;

    /// <summary>One angle's values in the holds that a plan lets count.</summary>
    /// <param name="angle">Its index among the hand's angles.</param>
    public static HeldValue[] Of(HandTrack hand, int angle, AssessmentPlan plan)
    {
        var start = hand.Samples.First(sample => sample.Status != HandStatus.BadTimestamp).Time;
        return
        [
            .. from hold in hand.Holds
            where hold.Angles[angle] is not null
            let held = hold.Angles[angle].GetValueOrDefault()
            where plan.Counts(held.Time - start) || plan.Counts((hold.From + hold.Until) / 2 - start)
            select new HeldValue(held.Estimate * (1 / Degree), held.Time - start)
            {
                IsHidden = !held.IsSeen,
                IsCutOff = hold.IsCutOff,
                HasTurned = hold.HasTurned,
            },
        ];
    }

    /// <summary>The sum of some joints' flexion in one hold. A joint that bends back makes up for no other.</summary>
    public static HeldValue Sum(IReadOnlyList<HeldValue> joints)
    {
        var flexion = joints.Sum(joint => Math.Max(0, joint.Estimate.Value));
        var sd = Math.Sqrt(joints.Sum(joint => joint.Estimate.Sd * joint.Estimate.Sd));
        return joints[joints.Count / 2] with
        {
            Estimate = new(flexion, sd),
            IsHidden = joints.Any(joint => joint.IsHidden),
        };
    }

    /// <summary>
    /// The value that is surely furthest, so that a doubtful one counts only if it is well beyond the rest.
    /// </summary>
    /// <param name="outwards">1 for the greatest, and -1 for the least.</param>
    public static HeldValue Furthest(IEnumerable<HeldValue> values, int outwards) =>
        values.MaxBy(held => outwards * held.Estimate.Value - (held.IsSeen ? 1 : 2) * held.Estimate.Sd)!;

    /// <summary>Null unless it was seen.</summary>
    public RangeEnd? ToEnd() => IsSeen ? new(Estimate, Time, MayBeFurther: false) : null;
}
