using CsCheck;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Wrist;
using HandLab.Tests.Support;
using static HandLab.Tests.Support.Cases;

namespace HandLab.Tests.Kinematics;

public class WristAnglesTests
{
    private static readonly Gen<(WristAngles Angles, Side Side)> Postures = Gen.Select(
        Vectors.Select(v => new WristAngles(0.7 * v.X, 0.75 * v.Y, 1.5 * v.Z)),
        Gen.Enum<Side>()
    );

    [Theory]
    [InlineData(Side.Right)]
    [InlineData(Side.Left)]
    public void PositiveAnglesMoveTheHandAsAnatomySays(Side side)
    {
        var (fingers, thumb) = (Vec3.UnitX, Vec3.UnitY * side.RadialSign());
        Assert.True(
            (new WristAngles(0.5, 0, 0).ToRotation(side) * fingers).Z < 0,
            "Flexion takes the fingers towards the palm."
        );
        Assert.True(
            (new WristAngles(0, 0.5, 0).ToRotation(side) * fingers).Dot(thumb) < 0,
            "Ulnar deviation takes them away from the thumb."
        );
        Assert.True(
            (new WristAngles(0, 0, 0.5).ToRotation(side) * thumb).Z < 0,
            "Pronation takes the thumb towards where the palm was."
        );
    }

    [Fact]
    public void AnglesSurviveTheRoundTrip() =>
        Postures.Check(c => Close(AsVector(c.Angles), AsVector(WristAngles.From(c.Angles.ToRotation(c.Side), c.Side))));

    [Fact]
    public void ABendPastARightAngleDoesNotFoldOver() =>
        Gen.Select(Gen.Double[1.6, 2.3], Gen.Bool, Gen.Double[-0.7, 0.7], Gen.Double[-1.5, 1.5], Gen.Enum<Side>())
            .Check(c =>
            {
                var angles = new WristAngles(c.Item2 ? c.Item1 : -c.Item1, c.Item3, c.Item4);
                Close(AsVector(angles), AsVector(WristAngles.From(angles.ToRotation(c.Item5), c.Item5)));
            });

    [Fact]
    public void GradientsMatchFiniteDifferences() =>
        Gen.Select(Postures, Vectors)
            .Check(c =>
            {
                var ((angles, side), step) = (c.Item1, c.Item2 * 1e-7);
                var (flexion, ulnar, pronation) = angles.Gradients(side);
                var change =
                    AsVector(WristAngles.From(angles.ToRotation(side) * Rotation.Exp(step), side)) - AsVector(angles);
                Close(change, new(flexion.Dot(step), ulnar.Dot(step), pronation.Dot(step)), 1e-10);
            });

    [Fact]
    public void ZyzAnglesRebuildTheRotationEvenAtTheirSingularity() =>
        Rotations.Check(rotation =>
        {
            var (phi, theta, psi) = EulerZyz.From(rotation);
            Close(rotation, Rotation.AboutZ(phi) * Rotation.AboutY(theta) * Rotation.AboutZ(psi));
        });

    private static Vec3 AsVector(WristAngles angles) => new(angles.Flexion, angles.Ulnar, angles.Pronation);
}
