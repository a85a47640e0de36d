using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Model;

/// <summary>A hand's pose and posture in one frame.</summary>
/// <param name="Angles">As <see cref="Articulation"/> lays them out. They are never changed in place.</param>
internal sealed record HandState(Pose Pose, double[] Angles)
{
    /// <summary>The direction from the camera to the middle of the hand, in the palm's frame.</summary>
    public Vec3 Sight => Pose.Rotation.Inverse * (Pose * HandShape.Typical.Base(Digit.Middle)).Normalized();

    /// <summary>Radians between the sides from which two states are seen.</summary>
    public double TurnTo(HandState other) => Math.Acos(Math.Min(1, Sight.Dot(other.Sight)));

    /// <summary>The angles moved by a step, and kept within what any joint can reach.</summary>
    public static double[] Stepped(double[] angles, ReadOnlySpan<double> step)
    {
        var moved = new double[Articulation.Count];
        for (var index = 0; index < moved.Length; index++)
        {
            var (low, high) = Articulation.Limits(index);
            moved[index] = Math.Clamp(angles[index] + step[index], low, high);
        }

        return moved;
    }

    /// <param name="step">A turn about the palm's own axes, then a shift.</param>
    public static Pose Stepped(Pose pose, ReadOnlySpan<double> step) =>
        pose.Plus(new(new(step[0], step[1], step[2]), new(step[3], step[4], step[5])));

    /// <param name="step">As <see cref="Unknowns"/> lays it out.</param>
    public HandState Plus(ReadOnlySpan<double> step) =>
        new(Stepped(Pose, step[Unknowns.Rotation..]), Stepped(Angles, step));

    /// <summary>The hand at the distance at which it looks as large through a longer lens.</summary>
    public HandState Zoomed(double logZoom)
    {
        var distance = (Pose * HandShape.Typical.Base(Digit.Middle)).Z;
        return this with
        {
            Pose = Pose with { Position = Pose.Position + Vec3.UnitZ * (distance * (Math.Exp(logZoom) - 1)) },
        };
    }

    public HandState Towards(HandState other, double share) =>
        new(
            Pose.Plus(other.Pose.Minus(Pose) * share),
            [.. Angles.Zip(other.Angles, (from, to) => double.Lerp(from, to, share))]
        );

    /// <summary>This hand with one digit as in other angles.</summary>
    public HandState With(Digit digit, double[] donor)
    {
        double[] angles = [.. Angles];
        var first = Articulation.Flexion(digit, 0);
        Array.Copy(donor, first, angles, first, Articulation.PerDigit);
        return this with { Angles = angles };
    }
}
