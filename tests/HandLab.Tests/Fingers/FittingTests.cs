using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tests.Kinematics;
using HandLab.Tracking.Fingers.Fitting;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tests.Fingers;

public class FittingTests
{
    [Fact]
    public void TheSolverAgreesWithDenseLeastSquares()
    {
        var random = new Random(2);
        var rows = Matrix<double>.Build.Dense(60, 12, (_, _) => random.Next(3) == 0 ? random.NextDouble() - 0.5 : 0);
        var (residuals, equations) = (
            Vector<double>.Build.Dense(60, _ => random.NextDouble()),
            new NormalEquations(12)
        );
        for (var row = 0; row < 60; row++)
        {
            foreach (var (column, slope) in rows.Row(row).EnumerateIndexed(Zeros.AllowSkip).Reverse())
                equations.Slope(column, slope);
            equations.Add(residuals[row], sd: 2);
        }

        Assert.All(equations.Solve().Zip(rows.QR().Solve(-residuals)), pair =>
            Assert.Equal(pair.Second, pair.First, 1e-9)
        );
        var covariance = rows.TransposeThisAndMultiply(rows).Inverse() * 4;
        equations.Slope(3, 1);
        equations.Slope(7, -1);
        Assert.Equal(covariance[3, 3] + covariance[7, 7] - 2 * covariance[3, 7], equations.Variance(), 1e-9);
    }

    [Fact]
    public void EverySitesSlopesMatchFiniteDifferences()
    {
        const int size = HandState.Size + HandBuild.Count;
        var state = new HandState(
            new(Rotation.Exp(new(0.4, -1, 2)), new(0.1, 0, 0.5)),
            HandModelTests.AnyPosture(new(3))
        );
        var (body, along) = (new HandBody(), new Vec3(0.3, -0.5, 0.8));
        double[] Values(int unknown, double by)
        {
            var step = new double[size];
            step[unknown] = by;
            body.Place(
                state.Plus(step),
                [.. HandBuild.Typical.Select((value, index) => value + step[HandState.Size + index])]
            );
            return
            [
                .. body.Centres.ToArray().Zip(body.Radii.ToArray(), (centre, radius) => centre.Dot(along) + 2 * radius),
            ];
        }

        double[][] expected =
        [
            .. Enumerable
                .Range(0, size)
                .Select(unknown =>
                    Values(unknown, 1e-6).Zip(Values(unknown, -1e-6), (up, down) => (up - down) / 2e-6).ToArray()
                ),
        ];
        body.Place(state, HandBuild.Typical);
        for (var site = 0; site < body.Centres.Length; site++)
        {
            // With a residual of -1, the right-hand side is the row of slopes.
            var equations = new NormalEquations(size);
            body.Slopes(equations, site, along, body.Radii[site] > 0 ? 2 : 0);
            equations.Add(-1, 1);
            Assert.All(Enumerable.Range(0, size), unknown =>
                Assert.Equal(expected[unknown][site], equations.Row(unknown)[^1], 1e-6)
            );
        }
    }

    [Fact]
    public void CrossedFingersCostMoreThanFingersSideBySide()
    {
        static double Cost(double towardsEachOther)
        {
            var (angles, body, equations) = (
                new double[Articulation.Count],
                new HandBody(),
                new NormalEquations(HandState.Size)
            );
            (angles[Articulation.Abduction(Digit.Index)], angles[Articulation.Abduction(Digit.Middle)]) = (
                -towardsEachOther,
                towardsEachOther
            );
            body.Place(new(default, angles), HandBuild.Typical);
            AnatomyTerms.AddLimits(equations, body, new(default, angles));
            return equations.Cost;
        }

        Assert.True(Cost(0.25) > Cost(-0.25) + 10);
    }
}
