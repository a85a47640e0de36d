using HandLab.Kinematics.Geometry;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking.Media;
using HandLab.Tracking.Optics;

namespace HandLab.Tests.Media;

public class LensTests
{
    [Fact]
    public void ARenderedBoardGivesItsLens()
    {
        var (fit, truth) = (LensCalibrator.Of(BoardScene.Record(20), TestData.Cancellation), BoardScene.Lens);
        Assert.Null(fit.Problem);
        double[] errors =
        [
            fit.Lens!.Fx - truth.Fx,
            fit.Lens.Fy - truth.Fy,
            fit.Lens.Cx - truth.Cx,
            fit.Lens.Cy - truth.Cy,
        ];
        var cornerError = truth.Distort(new(40, 40)) - fit.Lens.Distort(new(40, 40));
        var baseline = Baseline.Rendered("lens/board");
        baseline.Error("worst-intrinsic", errors.Select(Math.Abs).Aggregate(Math.Max), FigureUnit.Pixels, atMost: 2);
        baseline.Error("distortion-in-a-corner", cornerError.Length, FigureUnit.Pixels, atMost: 1);
    }

    [Theory]
    [InlineData(5, 0.5, 1, "10 are needed")]
    [InlineData(16, 0.03, 1, "Slant the board")]
    [InlineData(30, 0.6, 0.3, "near the middle")]
    public void ViewsThatDoNotPinTheLensDownAreRefused(int views, double slant, double spread, string cause)
    {
        var fit = LensCalibrator.Of(BoardScene.Record(views, slant, spread), TestData.Cancellation);
        Assert.Null(fit.Lens);
        Assert.Contains(cause, fit.Problem);
    }

    [Fact]
    public void AStraightenedFrameIsAPinholes()
    {
        var centre = new Vec3(5, 3, 18);
        using var frame = CameraFrame.FromJpeg(0, BoardScene.Render((centre, Rotation.Identity)), null);
        Vec2[] ideal =
        [
            .. Checkerboard.Corners.Select(corner =>
                BoardScene.Lens.ToCamera().Project(centre + new Vec3(corner.X - 4, corner.Y - 2.5, 0))
            ),
        ];
        double Worst(IEnumerable<Vec2> expected) =>
            Checkerboard
                .Find(frame.Color!)!
                .Max(corner => expected.Min(point => (point - new Vec2(corner.X, corner.Y)).Length));
        Assert.True(Worst(ideal) > 10 && Worst(ideal.Select(BoardScene.Lens.Distort)) < 0.3);
        new Straightener(BoardScene.Lens).Apply(frame);
        Assert.InRange(Worst(ideal), 0, 0.3);
    }
}
