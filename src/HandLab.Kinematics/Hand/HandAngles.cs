using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.Hand;

/// <summary>
/// The angles that a therapist reads, from a right hand's joints, in radians. Each digit has four. A finger's are MCP, PIP and
/// DIP flexion, then abduction away from the middle of the hand. The thumb's are palmar abduction, MCP and IP flexion, then
/// radial abduction.
/// </summary>
internal static class HandAngles
{
    public const int PerDigit = 4,
        Count = Digits.Count * PerDigit,
        Sideways = 3;

    /// <param name="level">0 to 2 from base to tip, or <see cref="Sideways"/>.</param>
    public static int Index(Digit digit, int level) => PerDigit * (int)digit + level;

    /// <summary>X from the wrist to the middle MCP, and Z dorsal, square to X and to the line of the knuckles.</summary>
    public static Pose PalmPose(ReadOnlySpan<Vec3> joints, Side side = Side.Right) =>
        new(
            Rotation.FromXAndY(
                joints[Digit.Middle.Joint(0)] - joints[Digits.Wrist],
                (joints[Digit.Index.Joint(0)] - joints[Digit.Little.Joint(0)]) * side.RadialSign()
            ),
            joints[Digits.Wrist]
        );

    public static double[] Of(ReadOnlySpan<Vec3> joints)
    {
        var (angles, dorsal) = (new double[Count], PalmPose(joints).Rotation * Vec3.UnitZ);
        foreach (var digit in Digits.All)
        {
            // The thumb's metacarpal moves, so it is measured against the index finger's.
            var x = (joints[(digit == Digit.Thumb ? Digit.Index : digit).Joint(0)] - joints[Digits.Wrist]).Normalized();
            var y = dorsal.Cross(x).Normalized();
            var bone = (joints[digit.Joint(1)] - joints[digit.Joint(0)]).Normalized();
            var (along, radial, palmar) = (bone.Dot(x), bone.Dot(y), -bone.Dot(x.Cross(y)));
            var sideways = Math.Asin(Math.Clamp(radial, -1, 1));
            (angles[Index(digit, 0)], angles[Index(digit, Sideways)]) = (
                Math.Atan2(palmar, along),
                digit > Digit.Middle ? -sideways : sideways
            );

            var hinge = digit == Digit.Thumb ? ThumbHinge(bone, x, y) : y;
            for (var level = 1; level < Digits.BonesEach; level++)
            {
                var next = (joints[digit.Joint(level + 1)] - joints[digit.Joint(level)]).Normalized();
                var turn = bone.Cross(next);
                angles[Index(digit, level)] = Math.Atan2(Math.CopySign(turn.Length, turn.Dot(hinge)), bone.Dot(next));
                bone = next;
            }
        }

        return angles;
    }

    /// <summary>Only its side matters: the thumb bends across the palm and towards it.</summary>
    private static Vec3 ThumbHinge(Vec3 metacarpal, Vec3 x, Vec3 y) => metacarpal.Cross(y * -0.9 - x.Cross(y) * 0.4);
}
