using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;

namespace HandLab.Tracking.Fingers;

/// <summary>One angle of a held posture, in radians.</summary>
/// <param name="Time">Of the frame that shows the joint best from the side.</param>
/// <param name="IsSeen">False if the views leave it too uncertain to be reported.</param>
internal readonly record struct HeldAngle(Estimate Estimate, double Time, bool IsSeen);

/// <summary>A posture that the fingers or the thumb kept for a while, fitted to all the views of it.</summary>
/// <param name="Angles">In the order of <see cref="HandAngles"/>; null for those of other digits.</param>
internal sealed record HeldPosture(double From, double Until, HeldAngle?[] Angles)
{
    /// <summary>It was seen from several sides.</summary>
    public bool HasTurned { get; init; }

    /// <summary>The hand was lost before it had come to rest here, so it may have gone further.</summary>
    public bool IsCutOff { get; init; }

    public bool Includes(double time) => time >= From && time <= Until;
}
