using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Wrist;

namespace HandLab.Simulation.Body;

/// <summary>The virtual arm at one moment, relative to its start: degrees and metres.</summary>
internal readonly record struct Posture(double Flexion = 0, double Ulnar = 0, double Pronation = 0)
{
    /// <summary>Of the wrist's centre, along the starting frame's axes.</summary>
    public Vec3 Shift { get; init; }

    /// <summary>Of the whole arm, as a rotation vector in degrees.</summary>
    public Vec3 ArmTurn { get; init; }

    /// <summary>From 0 for straight fingers to 1 for a loose fist.</summary>
    public double Grip { get; init; }

    public WristAngles Angles =>
        new(double.DegreesToRadians(Flexion), double.DegreesToRadians(Ulnar), double.DegreesToRadians(Pronation));

    public Posture Towards(Posture other, double share) =>
        new(
            double.Lerp(Flexion, other.Flexion, share),
            double.Lerp(Ulnar, other.Ulnar, share),
            double.Lerp(Pronation, other.Pronation, share)
        )
        {
            Shift = Shift + (other.Shift - Shift) * share,
            ArmTurn = ArmTurn + (other.ArmTurn - ArmTurn) * share,
            Grip = double.Lerp(Grip, other.Grip, share),
        };
}
