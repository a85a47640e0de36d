using CsCheck;
using HandLab.Kinematics.Geometry;
using HandLab.Tests.Support;
using static HandLab.Tests.Support.Cases;

namespace HandLab.Tests.Kinematics;

public class RotationTests
{
    [Fact]
    public void ComposingEqualsApplyingInTurn() =>
        Gen.Select(Rotations, Rotations, Vectors)
            .Check(c => Close(c.Item1 * (c.Item2 * c.Item3), c.Item1 * c.Item2 * c.Item3));

    [Fact]
    public void InverseUndoes() => Rotations.Check(rotation => Close(Rotation.Identity, rotation * rotation.Inverse));

    [Fact]
    public void ExpUndoesLog() =>
        Rotations.Check(rotation =>
        {
            Close(rotation, Rotation.Exp(rotation.Log()));
            Assert.InRange(rotation.Log().Length, 0, Math.PI + 1e-12);
        });

    [Fact]
    public void AxesGiveTheRotationBack() =>
        Rotations.Check(r => Close(r, Rotation.FromAxes(r * Vec3.UnitX, r * Vec3.UnitY, r * Vec3.UnitZ)));

    [Fact]
    public void AgreesWithTheFrameworksQuaternion() =>
        Gen.Select(Vectors.Where(axis => axis.Length > 0.01), Vectors)
            .Check(c =>
            {
                static System.Numerics.Vector3 Single(Vec3 v) => new((float)v.X, (float)v.Y, (float)v.Z);
                var oracle = System.Numerics.Vector3.Transform(
                    Single(c.Item2),
                    System.Numerics.Quaternion.CreateFromAxisAngle(Single(c.Item1.Normalized()), (float)c.Item1.Length)
                );
                Close(new Vec3(oracle.X, oracle.Y, oracle.Z), Rotation.Exp(c.Item1) * c.Item2, 1e-5);
            });

    [Fact]
    public void BetweenTurnsOneDirectionIntoTheOtherEvenIfOpposite() =>
        Gen.Select(Vectors.Where(v => v.Length > 0.01), Rotations)
            .Check(c =>
            {
                foreach (var to in new[] { c.Item2 * c.Item1, -c.Item1 })
                    Close(to, Rotation.Between(c.Item1, to) * c.Item1, 1e-5);
            });

    [Fact]
    public void PoseStepsUndoEachOther() =>
        Gen.Select(Rotations, Vectors, Rotations, Vectors)
            .Check(c =>
            {
                var (from, to) = (new Pose(c.Item1, c.Item2), new Pose(c.Item3, c.Item4));
                Close(to * Vec3.UnitX, from.Plus(to.Minus(from)) * Vec3.UnitX, 1e-7);
                Close(c.Item4, from.Inverse * (from * c.Item4));
            });

    [Fact]
    public void ValuesThatHaveAnInverseCanBePrinted() =>
        Assert.All(
            new object[] { Mat3.Identity, default(Pose), default(HandLab.Kinematics.Filters.RotationBelief) },
            value => Assert.Contains("(0, ", value.ToString())
        );

    [Fact]
    public void MatricesAgreeWithRotationsAndWhitenACovariance() =>
        Gen.Select(Rotations, Vectors)
            .Check(c =>
            {
                var (matrix, v) = (Mat3.Of(c.Item1), c.Item2);
                Close(c.Item1 * v, matrix * v);
                Close(v, matrix.Inverse * (matrix * v));
                var covariance = Mat3.Outer(v, v) + matrix.Carry(new(new(1, 0, 0), new(0, 2, 0), new(0, 0, 3)));
                Close(v, covariance.Whitening().Carry(covariance) * v);
            });

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void RefusesWhatIsNoRotation(double w) => Assert.Throws<ArgumentException>(() => new Rotation(w, 0, 0, 0));
}
