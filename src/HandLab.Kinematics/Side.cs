namespace HandLab.Kinematics;

/// <summary>Which of the patient's hands.</summary>
public enum Side
{
    Right,
    Left,
}

internal static class SideExtensions
{
    /// <summary>
    /// The sign of the thumb's side on the hand's Y axis. Both hands use a right-handed frame with X distal and
    /// Z dorsal, so Y is radial on a right hand and ulnar on a left.
    /// </summary>
    public static int RadialSign(this Side side) => side == Side.Right ? 1 : -1;

    public static Side Opposite(this Side side) => side == Side.Right ? Side.Left : Side.Right;

    public static string Name(this Side side) => side == Side.Right ? "right" : "left";
}
