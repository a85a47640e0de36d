using CsCheck;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tests.Support;

/// <summary>Generators for property tests, with the awkward values mixed in.</summary>
internal static class Cases
{
    private static readonly Rotation[] Awkward =
    [
        Rotation.Identity,
        Rotation.AboutX(1e-12),
        Rotation.AboutX(Math.PI),
        Rotation.AboutY(Math.PI),
        Rotation.AboutZ(Math.PI - 1e-9),
        new(-1, 0, 0, 0),
        new(-0.5, 0.5, 0.5, 0.5),
    ];

    public static readonly Gen<Vec3> Vectors = Gen.Select(
        Gen.Double[-2, 2],
        Gen.Double[-2, 2],
        Gen.Double[-2, 2],
        (x, y, z) => new Vec3(x, y, z)
    );

    public static readonly Gen<Rotation> Rotations = Gen.Frequency(
        (3, Vectors.Select(vector => Rotation.Exp(vector * 1.8))),
        (1, Gen.Int[0, Awkward.Length - 1].Select(index => Awkward[index]))
    );

    /// <summary>Checks 300 cases, the same ones on every run.</summary>
    public static void Check<T>(this Gen<T> generator, Action<T> assert)
    {
        var random = new PCG(1, 20_260_101);
        for (var trial = 0; trial < 300; trial++)
        {
            assert(generator.Generate(random, null, out _));
        }
    }

    public static void Close(Vec3 expected, Vec3 actual, double tolerance = 1e-9) =>
        Assert.True((expected - actual).Length <= tolerance, $"{actual} is not {expected}");

    public static void Close(Rotation expected, Rotation actual, double tolerance = 1e-7) =>
        Assert.True(expected.AngleTo(actual) <= tolerance, $"{actual} is not {expected}");
}
