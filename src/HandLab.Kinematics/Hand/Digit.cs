namespace HandLab.Kinematics.Hand;

internal enum Digit
{
    Thumb,
    Index,
    Middle,
    Ring,
    Little,
}

/// <summary>The 21 joints: the wrist, then four for each digit from base to tip, thumb first.</summary>
internal static class Digits
{
    public const int Count = 5,
        BonesEach = 3,
        JointCount = 21,
        Wrist = 0;

    public static Digit[] All { get; } = Enum.GetValues<Digit>();

    /// <summary>All but the thumb.</summary>
    public static Digit[] Fingers { get; } = All[1..];

    /// <summary>The joint at the near end of the bone that leads to this one.</summary>
    public static int Parent(int joint) => joint % 4 == 1 ? Wrist : joint - 1;

    /// <param name="level">0 for a finger's MCP or the thumb's CMC, up to 3 for the tip.</param>
    public static int Joint(this Digit digit, int level) => 1 + 4 * (int)digit + level;

    public static int Tip(this Digit digit) => digit.Joint(BonesEach);

    public static string Name(this Digit digit) => digit.ToString().ToLowerInvariant();
}
