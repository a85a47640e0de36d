namespace HandLab.Kinematics.Geometry;

/// <summary>A rotation as a Hamilton unit quaternion. Name one by its frames: <c>v_a = aFromB * v_b</c>.</summary>
internal readonly struct Rotation
{
    // Stored as an offset so that default(Rotation) is the identity and no value is invalid.
    private readonly double _wMinusOne;

    /// <summary>Normalises the quaternion, which must be finite and not zero.</summary>
    public Rotation(double w, double x, double y, double z)
    {
        var norm = Math.Sqrt(w * w + x * x + y * y + z * z);
        if (!double.IsFinite(norm) || norm < 1e-12)
            throw new ArgumentException($"({w}, {x}, {y}, {z}) is not a rotation.");
        _wMinusOne = w / norm - 1;
        Vector = new Vec3(x, y, z) / norm;
    }

    public static Rotation Identity => default;

    public double W => _wMinusOne + 1;
    public Vec3 Vector { get; }
    public Rotation Inverse => new(W, -Vector.X, -Vector.Y, -Vector.Z);

    /// <summary>The shorter way round, from 0 to π.</summary>
    public double Angle => 2 * Math.Atan2(Vector.Length, Math.Abs(W));

    public static Rotation operator *(Rotation a, Rotation b)
    {
        var vector = b.Vector * a.W + a.Vector * b.W + a.Vector.Cross(b.Vector);
        return new(a.W * b.W - a.Vector.Dot(b.Vector), vector.X, vector.Y, vector.Z);
    }

    public static Vec3 operator *(Rotation rotation, Vec3 v)
    {
        var twice = rotation.Vector.Cross(v) * 2;
        return v + twice * rotation.W + rotation.Vector.Cross(twice);
    }

    public static Rotation AboutX(double angle) => Exp(Vec3.UnitX * angle);

    public static Rotation AboutY(double angle) => Exp(Vec3.UnitY * angle);

    public static Rotation AboutZ(double angle) => Exp(Vec3.UnitZ * angle);

    /// <summary>The rotation about the vector's direction by its length.</summary>
    public static Rotation Exp(Vec3 rotationVector)
    {
        var angle = rotationVector.Length;
        var vector = rotationVector * (angle < 1e-8 ? 0.5 : Math.Sin(angle / 2) / angle);
        return new(Math.Cos(angle / 2), vector.X, vector.Y, vector.Z);
    }

    /// <summary>The rotation that takes the unit axes to the given right-handed orthonormal ones.</summary>
    public static Rotation FromAxes(Vec3 x, Vec3 y, Vec3 z)
    {
        // Shepperd's method: build on the largest component, so that no branch loses precision.
        var trace = x.X + y.Y + z.Z;
        if (trace > 0)
            return new(1 + trace, y.Z - z.Y, z.X - x.Z, x.Y - y.X);
        if (x.X >= y.Y && x.X >= z.Z)
            return new(y.Z - z.Y, 1 + 2 * x.X - trace, y.X + x.Y, z.X + x.Z);
        return y.Y >= z.Z
            ? new(z.X - x.Z, y.X + x.Y, 1 + 2 * y.Y - trace, z.Y + y.Z)
            : new(x.Y - y.X, z.X + x.Z, z.Y + y.Z, 1 + 2 * z.Z - trace);
    }

    /// <summary>The frame whose X runs along the first vector and whose Y leans towards the second.</summary>
    public static Rotation FromXAndY(Vec3 alongX, Vec3 towardsY)
    {
        var x = alongX.Normalized();
        var z = x.Cross(towardsY).Normalized();
        return FromAxes(x, z.Cross(x), z);
    }

    /// <summary>The smallest rotation that turns one direction into another.</summary>
    public static Rotation Between(Vec3 from, Vec3 to)
    {
        var (a, b) = (from.Normalized(), to.Normalized());
        var (axis, w) = (a.Cross(b), 1 + a.Dot(b));
        if (w > 1e-12)
            return new(w, axis.X, axis.Y, axis.Z);

        // Opposite directions: any perpendicular axis serves.
        axis = a.Cross(Math.Abs(a.X) < 0.9 ? Vec3.UnitX : Vec3.UnitY);
        return new(0, axis.X, axis.Y, axis.Z);
    }

    /// <summary>The rotation vector, no longer than π.</summary>
    public Vec3 Log()
    {
        var sine = Vector.Length;
        var scale = sine < 1e-8 ? 2 : Angle / sine;
        return Vector * (W < 0 ? -scale : scale);
    }

    /// <summary>Part of the shortest way to another rotation, or beyond it.</summary>
    public Rotation Towards(Rotation other, double share) => this * Exp((Inverse * other).Log() * share);

    /// <summary>The signed part of it that is about a unit axis, apart from the swing that moves the axis.</summary>
    public double TwistAbout(Vec3 axis) => Radians.Wrap(2 * Math.Atan2(Vector.Dot(axis), W));

    public double AngleTo(Rotation other) => (Inverse * other).Angle;

    public override string ToString() => FormattableString.Invariant($"[{W:G6}, {Vector}]");
}
