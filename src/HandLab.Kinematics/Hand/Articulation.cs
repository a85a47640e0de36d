namespace HandLab.Kinematics.Hand;

/// <summary>
/// The layout of a posture's angles, in radians. Each digit is a ball joint followed by two hinges. A finger barely twists, so
/// without the fingers' twists there are 21 angles, and with the pose the usual 27 degrees of freedom.
/// </summary>
internal static class Articulation
{
    public const int PerDigit = 5,
        Count = Digits.Count * PerDigit;

    // Degrees, in a digit's order. They are wide enough for a hypermobile or a deformed joint, which a tracker must not hide.
    private static readonly (double Low, double High)[] ThumbLimits =
    [
        (-45, 60),
        (-50, 50),
        (-50, 50),
        (-30, 85),
        (-45, 100),
    ];
    private static readonly (double Low, double High)[] FingerLimits =
    [
        (-45, 110),
        (-35, 35),
        (-25, 25),
        (-40, 125),
        (-40, 100),
    ];

    /// <param name="level">0 for a finger's MCP or the thumb's CMC, up to 2 for the last joint.</param>
    public static int Flexion(Digit digit, int level) => PerDigit * (int)digit + (level == 0 ? 0 : 2 + level);

    /// <summary>Sideways at the digit's base: towards the thumb for a finger.</summary>
    public static int Abduction(Digit digit) => PerDigit * (int)digit + 1;

    /// <summary>About the first bone.</summary>
    public static int Twist(Digit digit) => PerDigit * (int)digit + 2;

    /// <summary>The angle that mostly makes up one of the <see cref="HandAngles"/>.</summary>
    public static int Behind(int handAngle)
    {
        var digit = (Digit)(handAngle / HandAngles.PerDigit);
        var level = handAngle % HandAngles.PerDigit;
        return level == HandAngles.Sideways ? Abduction(digit) : Flexion(digit, level);
    }

    /// <summary>All of a digit's angles.</summary>
    public static IEnumerable<int> Of(Digit digit) => Enumerable.Range(PerDigit * (int)digit, PerDigit);

    public static (double Low, double High) Limits(int index)
    {
        var (low, high) = (index < PerDigit ? ThumbLimits : FingerLimits)[index % PerDigit];
        return (double.DegreesToRadians(low), double.DegreesToRadians(high));
    }
}
