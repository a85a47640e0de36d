using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Wrist;

namespace HandLab.Clinical.Guidance;

/// <summary>A posture for the animated hand to show, in degrees. Nothing is measured against it.</summary>
internal sealed record Posture
{
    public static Posture Open { get; } = new();

    public static Posture Spread { get; } = new() { Splay = 8, Thumb = (-10, 10, 0, 0) };

    public static Posture Relaxed { get; } = new() { Fingers = (15, 20, 10) };

    public static Posture Grasp { get; } = new() { Fingers = (30, 45, 25), Thumb = (10, -30, 15, 20) };

    public static Posture Fist { get; } = new() { Fingers = (80, 95, 60), Thumb = (15, -20, 30, 40) };

    public static Posture Hook { get; } = new() { Fingers = (0, 95, 70) };

    public double Flexion { get; init; }

    public double Ulnar { get; init; }

    public double Pronation { get; init; }

    /// <summary>Metres that the whole arm moves forward.</summary>
    public double Reach { get; init; }

    public (double Mcp, double Pip, double Dip) Fingers { get; init; }

    /// <summary>The one finger that bends while the others stay straight; null if all of them bend.</summary>
    public Digit? Alone { get; init; }

    /// <summary>Between neighbouring fingers.</summary>
    public double Splay { get; init; }

    public (double Across, double Sideways, double Mcp, double Ip) Thumb { get; init; }

    /// <summary>The finger whose tip the thumb meets.</summary>
    public Digit? Pinches { get; init; }

    public WristAngles Wrist =>
        new(double.DegreesToRadians(Flexion), double.DegreesToRadians(Ulnar), double.DegreesToRadians(Pronation));

    /// <summary>A typical right hand's 21 joints, in its own frame.</summary>
    public Vec3[] Joints()
    {
        var angles = new double[Articulation.Count];
        void Set(Digit digit, double first, double sideways, double second, double third) =>
            (
                angles[Articulation.Flexion(digit, 0)],
                angles[Articulation.Abduction(digit)],
                angles[Articulation.Flexion(digit, 1)],
                angles[Articulation.Flexion(digit, 2)]
            ) = (first, sideways, second, third);
        Vec3[] Place() =>
            new HandSkeleton()
                .Place(default, Array.ConvertAll(angles, double.DegreesToRadians), HandShape.Typical.Values)
                .Joints.ToArray();

        Set(Digit.Thumb, Thumb.Across, Thumb.Sideways, Thumb.Mcp, Thumb.Ip);
        foreach (var finger in Digits.Fingers)
        {
            var (mcp, pip, dip) = Alone is null || Alone == finger ? Fingers : default;
            Set(finger, mcp, Splay * (Digit.Middle - finger), pip, dip);
        }

        if (Pinches is not { } pinched)
            return Place();

        Set(pinched, 45 + 4 * (int)pinched, 2 * (int)pinched - 2, 50, 25);
        return (
            from across in Enumerable.Range(-2, 16)
            from sideways in Enumerable.Range(-10, 14)
            from bend in Enumerable.Range(1, 4)
            select PlaceThumb(5 * across, 5 * sideways, 8 * bend)
        ).MinBy(joints => (joints[Digit.Thumb.Tip()] - joints[pinched.Tip()]).Length)!;

        Vec3[] PlaceThumb(double across, double sideways, double bend)
        {
            Set(Digit.Thumb, across, sideways, bend, bend);
            return Place();
        }
    }
}
