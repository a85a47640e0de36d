using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.Wrist;

/// <summary>How a hand's turn from its starting pose becomes clinical angles.</summary>
/// <param name="Start">The clinical angles of that pose; all zero if it was the neutral one.</param>
internal readonly record struct WristZero(Side Side, WristAngles Start = default)
{
    /// <summary>A bent start tilts the axes in which turns are tracked, so its angles cannot simply be added to them.</summary>
    public Rotation ForearmFromStart { get; } = (Start with { Pronation = 0 }).ToRotation(Side);

    /// <summary>Along the forearm, in the starting hand's frame.</summary>
    public Vec3 ForearmAxis => ForearmFromStart.Inverse * Vec3.UnitX;
}
