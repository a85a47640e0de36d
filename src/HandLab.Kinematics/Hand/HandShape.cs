using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.Hand;

/// <summary>
/// What stays the same while a hand moves, in metres: where each digit begins, its bones' lengths and its thickness. It is always
/// given as a right hand, from the wrist, with X distal, Y radial and Z dorsal.
/// </summary>
internal sealed class HandShape
{
    public const int PerDigit = 10,
        Count = Digits.Count * PerDigit;

    private readonly double[] _values;

    public HandShape(ReadOnlySpan<double> values) =>
        _values =
            values.Length == Count
                ? values.ToArray()
                : throw new ArgumentException(
                    $"A hand's shape has {Count} values, not {values.Length}.",
                    nameof(values)
                );

    /// <summary>Round figures for an adult hand about 185 mm long.</summary>
    public static HandShape Typical { get; } =
        new HandShape([
            // Base x, y, z; three bones; radii at the four joints.
            24,
            22,
            -9,
            39,
            31,
            25,
            16,
            13,
            10,
            8.5,
            86,
            22,
            -2,
            41,
            24,
            20,
            11,
            9.5,
            8,
            7,
            88,
            0,
            0,
            45,
            27,
            21,
            11,
            9.5,
            8,
            7,
            82,
            -18,
            -1,
            42,
            26,
            21,
            10.5,
            9,
            7.5,
            6.5,
            73,
            -34,
            -4,
            33,
            19,
            19,
            10,
            8,
            7,
            6,
        ]).Scaled(0.001);

    public ReadOnlySpan<double> Values => _values;

    /// <summary>From the wrist to the tip of the straight middle finger.</summary>
    public double HandLength =>
        Base(Digit.Middle).Length + Length(Digit.Middle, 0) + Length(Digit.Middle, 1) + Length(Digit.Middle, 2);

    /// <summary>Where x is among the values; y and z follow.</summary>
    public static int BaseIndex(Digit digit) => PerDigit * (int)digit;

    public static int LengthIndex(Digit digit, int bone) => BaseIndex(digit) + 3 + bone;

    public static int RadiusIndex(Digit digit, int level) => BaseIndex(digit) + 6 + level;

    public Vec3 Base(Digit digit) =>
        new(_values[BaseIndex(digit)], _values[BaseIndex(digit) + 1], _values[BaseIndex(digit) + 2]);

    public double Length(Digit digit, int bone) => _values[LengthIndex(digit, bone)];

    public double Radius(Digit digit, int level) => _values[RadiusIndex(digit, level)];

    public HandShape Scaled(double factor) => new([.. _values.Select(value => value * factor)]);
}
