namespace HandLab.Kinematics.Geometry;

/// <summary>A 3×3 matrix, by its rows.</summary>
internal readonly record struct Mat3(Vec3 X, Vec3 Y, Vec3 Z)
{
    public static Mat3 Identity => new(Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);

    public double Trace => X.X + Y.Y + Z.Z;
    public double Determinant => X.Dot(Y.Cross(Z));
    public Mat3 Transposed => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));
    public Mat3 Inverse => new Mat3(Y.Cross(Z), Z.Cross(X), X.Cross(Y)).Transposed * (1 / Determinant);

    public Vec3 this[int row] =>
        row == 0 ? X
        : row == 1 ? Y
        : Z;

    public static Mat3 operator +(in Mat3 a, in Mat3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Mat3 operator -(in Mat3 a, in Mat3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Mat3 operator -(in Mat3 a) => a * -1;

    public static Mat3 operator *(in Mat3 a, double scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    public static Vec3 operator *(in Mat3 a, Vec3 v) => new(a.X.Dot(v), a.Y.Dot(v), a.Z.Dot(v));

    public static Mat3 operator *(in Mat3 a, in Mat3 b) => new(b.Mix(a.X), b.Mix(a.Y), b.Mix(a.Z));

    public static Mat3 Of(Rotation rotation)
    {
        var (w, (x, y, z)) = (rotation.W, rotation.Vector);
        return new(
            new(1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)),
            new(2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)),
            new(2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y))
        );
    }

    /// <summary>The matrix of v × ·.</summary>
    public static Mat3 Cross(Vec3 v) => new(new(0, -v.Z, v.Y), new(v.Z, 0, -v.X), new(-v.Y, v.X, 0));

    public static Mat3 Outer(Vec3 a, Vec3 b) => new(b * a.X, b * a.Y, b * a.Z);

    /// <summary>The covariance of an error of this size in every direction.</summary>
    public static Mat3 Isotropic(double sd) => Identity * (sd * sd);

    /// <summary>The covariance of this matrix times a vector with the given covariance.</summary>
    public Mat3 Carry(in Mat3 covariance) => this * covariance * Transposed;

    public double VarianceAlong(Vec3 direction) => direction.Dot(this * direction);

    /// <summary>For a covariance, the matrix that turns its errors into independent ones of size 1: the inverse Cholesky factor.</summary>
    public Mat3 Whitening()
    {
        var xx = Math.Sqrt(X.X);
        var (yx, zx) = (Y.X / xx, Z.X / xx);
        var yy = Math.Sqrt(Y.Y - yx * yx);
        var zy = (Z.Y - zx * yx) / yy;
        return new Mat3(new(xx, 0, 0), new(yx, yy, 0), new(zx, zy, Math.Sqrt(Z.Z - zx * zx - zy * zy))).Inverse;
    }

    public override string ToString() => $"[{X}, {Y}, {Z}]";

    private Vec3 Mix(Vec3 weights) => X * weights.X + Y * weights.Y + Z * weights.Z;
}
