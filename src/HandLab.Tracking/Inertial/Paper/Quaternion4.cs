using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Inertial.Paper;

/// <summary>A quaternion of any length, as the paper's filter treats it: a point or a direction in four dimensions.</summary>
internal readonly record struct Quaternion4(double W, Vec3 V)
{
    public Quaternion4(Rotation rotation)
        : this(rotation.W, rotation.Vector) { }

    public double this[int index] => index == 0 ? W : V[index - 1];

    public static Quaternion4 operator +(Quaternion4 a, Quaternion4 b) => new(a.W + b.W, a.V + b.V);

    public static Quaternion4 operator *(Quaternion4 a, double scale) => new(a.W * scale, a.V * scale);

    public static Quaternion4 operator *(Quaternion4 a, Quaternion4 b) =>
        new(a.W * b.W - a.V.Dot(b.V), b.V * a.W + a.V * b.W + a.V.Cross(b.V));

    public static Quaternion4 Unit(int index) => index == 0 ? new(1, Vec3.Zero) : new(0, Vec3.Unit(index - 1));

    public double Dot(Quaternion4 other) => W * other.W + V.Dot(other.V);

    /// <summary>q ⊗ v ⊗ q*, eq. 16.</summary>
    public Vec3 Sandwich(Vec3 v) => v * (W * W - V.LengthSquared) + V * (2 * V.Dot(v)) + V.Cross(v) * (2 * W);

    /// <summary>The gradient of one component of <see cref="Sandwich"/>. The paper's eq. A4 is that of q* ⊗ v ⊗ q instead.</summary>
    public Quaternion4 SandwichGradient(Vec3 v, int axis)
    {
        var unit = Vec3.Unit(axis);
        return new Quaternion4(
                W * v[axis] + V.Cross(v)[axis],
                unit * V.Dot(v) + v * V[axis] - V * v[axis] + v.Cross(unit) * W
            ) * 2;
    }

    public Rotation ToRotation() => new(W, V.X, V.Y, V.Z);
}
