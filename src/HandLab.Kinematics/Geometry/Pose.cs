namespace HandLab.Kinematics.Geometry;

/// <summary>A rigid transform in metres: <c>p_a = aFromB * p_b</c>.</summary>
internal readonly record struct Pose(Rotation Rotation, Vec3 Position)
{
    public Pose Inverse => new(Rotation.Inverse, -(Rotation.Inverse * Position));

    public static Vec3 operator *(Pose pose, Vec3 point) => pose.Rotation * point + pose.Position;

    public static Pose operator *(Pose a, Pose b) => new(a.Rotation * b.Rotation, a * b.Position);

    public Pose Plus(Twist step) => new(Rotation * Rotation.Exp(step.Angular), Position + step.Linear);

    /// <summary>The step for which <c>origin.Plus(step)</c> is this pose.</summary>
    public Twist Minus(Pose origin) => new((origin.Rotation.Inverse * Rotation).Log(), Position - origin.Position);

    public override string ToString() => $"{Rotation} at {Position}";
}
