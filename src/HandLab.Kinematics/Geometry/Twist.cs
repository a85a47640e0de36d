namespace HandLab.Kinematics.Geometry;

/// <summary>
/// A step, velocity or gradient of a <see cref="Pose"/>. The angular part is in the moving frame and comes first in
/// every vector and covariance; the linear part is in the fixed frame.
/// </summary>
internal readonly record struct Twist(Vec3 Angular, Vec3 Linear)
{
    public const int Size = 6;

    /// <summary>For a loop that would otherwise index each part many times.</summary>
    public void CopyTo(Span<double> parts) =>
        (parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]) = (
            Angular.X,
            Angular.Y,
            Angular.Z,
            Linear.X,
            Linear.Y,
            Linear.Z
        );

    public double this[int index] => index < 3 ? Angular[index] : Linear[index - 3];

    public static Twist operator +(Twist a, Twist b) => new(a.Angular + b.Angular, a.Linear + b.Linear);

    public static Twist operator -(Twist a, Twist b) => new(a.Angular - b.Angular, a.Linear - b.Linear);

    public static Twist operator *(Twist a, double scale) => new(a.Angular * scale, a.Linear * scale);

    public double Dot(Twist other) => Angular.Dot(other.Angular) + Linear.Dot(other.Linear);
}
