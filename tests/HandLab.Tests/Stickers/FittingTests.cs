using CsCheck;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Tests.Support;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Fitting;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tests.Stickers;

public class FittingTests
{
    private static readonly PinholeCamera Camera = new(525, 530, 319.5, 239.5);
    private static readonly PalmModel Palm = new(
        Side.Right,
        TypicalPalm.Points(Side.Right, 0.08),
        Matrix<double>.Build.Dense(18, 18),
        0.012,
        FromDepth: true
    );

    private static readonly Gen<Pose> Poses = Gen.Select(Cases.Vectors, Cases.Vectors, (turn, shift) =>
        new Pose(
            Rotation.AboutX(Math.PI) * Rotation.AboutZ(1.6 * turn.Z) * Rotation.Exp(turn with { Z = 0 } * 0.25),
            shift * 0.05 + new Vec3(0, 0, 0.7)
        )
    );

    [Fact]
    public void GradientsMatchFiniteDifferences() =>
        Gen.Select(Poses, Cases.Vectors, Cases.Vectors)
            .Check(c =>
            {
                var (pose, step, slide) = (c.Item1, new Twist(c.Item2, c.Item3) * 1e-8, c.Item2 * 1e-8);
                var sighting = new Sighting(Sticker.RingMcp, Blobs(pose)[4]);
                Residual[] before = new Residual[3],
                    after = new Residual[3];
                sighting.Linearize(Camera, pose, Palm.Points[4], Vec3.Zero, before);
                sighting.Linearize(Camera, pose.Plus(step), Palm.Points[4] + slide, Vec3.Zero, after);
                Assert.All(before.Zip(after), row =>
                    Assert.Equal(
                        row.First.ByPose.Dot(step) + row.First.ByPoint.Dot(slide),
                        row.First.Error - row.Second.Error,
                        1e-10
                    )
                );
            });

    [Fact]
    public void TheSearchFindsAnyPoseAmongClutterWithAStickerHidden() =>
        Gen.Select(Poses, Gen.Int[0, 5])
            .Check(c =>
            {
                var (pose, hidden) = c;
                var clutter = Blobs(pose)
                    .Take(2)
                    .Select(blob => blob with { Centre = blob.Centre + new Vec2(140, 90), Depth = 0.95 });
                var fit = PalmSearch.Find(
                    Camera,
                    Palm,
                    [.. clutter, .. Blobs(pose).Where((_, index) => index != hidden).Reverse()]
                );
                Assert.NotNull(fit);
                Cases.Close(pose.Rotation, fit.Pose.Rotation, 1e-3);
            });

    [Fact]
    public void NoBlobServesTwiceAndAShiftedPredictionDoesNotShiftTheKnuckles() =>
        Poses.Check(pose =>
        {
            var (blobs, shifted) = (Blobs(pose), pose with { Position = pose * new Vec3(0, 0.017, 0) });
            var sightings = JointAssignment.Assign(
                Camera,
                Palm,
                new(shifted, Matrix<double>.Build.DenseOfDiagonalArray([0.01, 0.01, 0.01, 2e-4, 2e-4, 2e-4])),
                blobs
            );
            Assert.Equal(blobs.Select(blob => blob.Centre), sightings.Select(sighting => sighting.Pixel));
        });

    [Fact]
    public void BhattacharyyaSimilarityFollowsHueAndIgnoresShade()
    {
        var blue = ColorHistogram.Of(new(30, 80, 190));
        Assert.Equal(1, blue.SimilarityTo(blue), 1e-9);
        Assert.InRange(blue.SimilarityTo(ColorHistogram.Of(new(15, 40, 95))), 0.85, 1 + 1e-9);
        Assert.InRange(blue.SimilarityTo(ColorHistogram.Of(new(30, 190, 80))), 0, 0.1);
    }

    private static Blob[] Blobs(Pose pose) =>
        [
            .. Palm
                .Points.Select(point => pose * point)
                .Select(point => new Blob(
                    Camera.Project(point),
                    0.012 * Camera.Fx / point.Z,
                    1,
                    1,
                    point.Z,
                    0,
                    default
                )),
        ];
}
