using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>A hand's pose and posture in one frame. Among a fit's unknowns the pose comes first, then the angles, then the build.</summary>
/// <param name="Angles">As <see cref="Articulation"/> lays them out. They are never changed in place.</param>
internal sealed record HandState(Pose Pose, double[] Angles)
{
    public const int AnglesAt = Twist.Size,
        Size = AnglesAt + Articulation.Count;

    public HandState Plus(ReadOnlySpan<double> step)
    {
        var angles = new double[Articulation.Count];
        for (var index = 0; index < angles.Length; index++)
        {
            var (low, high) = Articulation.Limits(index);
            angles[index] = Math.Clamp(Angles[index] + step[AnglesAt + index], low, high);
        }

        return new(Pose.Plus(new(new(step[0], step[1], step[2]), new(step[3], step[4], step[5]))), angles);
    }

    public HandState Towards(HandState other, double share) =>
        new(
            Pose.Plus(other.Pose.Minus(Pose) * share),
            [.. Angles.Zip(other.Angles, (from, to) => double.Lerp(from, to, share))]
        );

    /// <summary>This hand with one digit as in another.</summary>
    public HandState With(Digit digit, HandState donor) =>
        this with
        {
            Angles =
            [
                .. Angles.Select(
                    (angle, index) => index / Articulation.PerDigit == (int)digit ? donor.Angles[index] : angle
                ),
            ],
        };
}
