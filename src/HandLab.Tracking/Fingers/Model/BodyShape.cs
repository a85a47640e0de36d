using HandLab.Kinematics.Hand;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Fingers.Model;

/// <summary>
/// The unknowns that stay the same through a recording, in metres: the <see cref="HandShape"/>, then the palm's flesh, then where
/// the network puts its landmarks relative to the joints. The last two depend on the view, and are not kept for the patient.
/// </summary>
internal static class BodyShape
{
    /// <summary>Each is an offset's x, y and z. Flesh has a radius after that.</summary>
    public const int Pads = HandShape.Count,
        RadialCarpus = Pads + 4,
        UlnarCarpus = Pads + 8,
        Hypothenar = Pads + 12,
        Thenar = Pads + 16,
        RadialCuff = Pads + 20,
        UlnarCuff = Pads + 24,
        WristMark = Pads + 28,
        KnuckleMarks = WristMark + 3,
        ThumbMark = WristMark + 6,
        Count = WristMark + 9;

    // Millimetres: a typical value, and how far it strays apart from what the whole hand's size and build explain.
    private static readonly (double Mean, double Sd)[] Extras =
    [
        (5, 3),
        (0, 1),
        (-5, 1.5),
        (10, 1), // the pads under the knuckles
        (16, 3),
        (11, 2),
        (-4, 3),
        (17, 2), // the carpus
        (16, 3),
        (-13, 2),
        (-4, 3),
        (17, 2),
        (38, 5),
        (-24, 3),
        (-8, 3),
        (14, 2), // hypothenar
        (14, 4),
        (0, 4),
        (-6, 4),
        (16, 2), // thenar
        (-12, 1),
        (9, 1),
        (0, 0.3),
        (18, 1), // the end of the forearm, which centres the wrist
        (-12, 1),
        (-9, 1),
        (0, 0.3),
        (18, 1),
        (5, 4),
        (0, 2),
        (-1, 3), // landmarks
        (8, 2),
        (0, 1),
        (-0.5, 2), // the network puts a knuckle some way along the finger
        (0, 3),
        (0, 3),
        (0, 3),
    ];

    public static double[] Typical { get; } =
    [.. HandShape.Typical.Values, .. Extras.Select(extra => extra.Mean / 1000)];

    /// <summary>How hands differ: in size, in a few proportions that move many values together, and a little in each value.</summary>
    public static Matrix<double> Covariance { get; } = Spread();

    /// <summary>The typical flesh and landmarks on a known hand, and how far that hand may seem to differ today.</summary>
    public static (double[] Mean, Matrix<double> Covariance) Around(HandProfile known)
    {
        var size = known.Shape.HandLength / HandShape.Typical.HandLength;
        double[] mean = [.. known.Shape.Values, .. Typical.Skip(HandShape.Count).Select(value => value * size)];
        var own = Matrix<double>.Build.DenseDiagonal(Count, Count, index =>
            Math.Pow(index < HandShape.Count ? known.Sds[index] : size * Extras[index - Pads].Sd / 1000, 2)
        );

        // Swelling comes and goes.
        return (mean, own + Together(mean, known.HasScale ? 0.02 : 0.25, _ => true) + Together(mean, 0.05, IsRadius));
    }

    /// <summary>Metres along the palm and the middle finger.</summary>
    public static double HandLength(double[] shape)
    {
        var length = shape[HandShape.BaseIndex(Digit.Middle)];
        for (var bone = 0; bone < Digits.BonesEach; bone++)
            length += shape[HandShape.LengthIndex(Digit.Middle, bone)];
        return length;
    }

    private static Matrix<double> Spread()
    {
        static bool IsLength(int index) => index < HandShape.Count && index % HandShape.PerDigit is >= 3 and < 6;
        static bool IsAxis(int index, int axis) => index < HandShape.Count && index % HandShape.PerDigit == axis;

        var covariance = Matrix<double>.Build.DenseDiagonal(Count, Count, index => Math.Pow(
                (
                    index >= HandShape.Count ? Extras[index - Pads].Sd
                    : IsRadius(index) ? 0.5
                    : index < 3 ? 4
                    : index < 6 ? 2.5
                    : 1.8
                ) / 1000,
                2
            ));
        covariance +=
            Together(Typical, 0.25, _ => true) + Together(Typical, 0.1, IsRadius) + Together(Typical, 0.075, IsLength);
        covariance +=
            Together(Typical, 0.06, index => IsAxis(index, 0)) + Together(Typical, 0.1, index => IsAxis(index, 1));
        for (var bone = 3; bone < 6; bone++)
            covariance += Together(Typical, 0.09, index => index >= HandShape.PerDigit && IsAxis(index, bone));
        return covariance;
    }

    private static bool IsRadius(int index) =>
        index < HandShape.Count ? index % HandShape.PerDigit >= 6 : index < WristMark && (index - Pads) % 4 == 3;

    private static Matrix<double> Together(double[] mean, double relativeSd, Func<int, bool> moves)
    {
        var mode = Vector<double>.Build.Dense(Count, index => moves(index) ? relativeSd * mean[index] : 0);
        return mode.OuterProduct(mode);
    }
}
