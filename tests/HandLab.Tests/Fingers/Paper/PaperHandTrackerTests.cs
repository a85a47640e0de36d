using HandLab.Benchmarks.Accuracy;
using HandLab.Benchmarks.Accuracy.FingerPaper;
using HandLab.Kinematics;
using HandLab.Recordings.Tables;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Fingers.Paper;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Prior;
using HandLab.Tracking.Fingers.Paper.Sampling;
using OpenCvSharp;

namespace HandLab.Tests.Fingers.Paper;

public class PaperHandTrackerTests
{
    [Slow]
    [Theory]
    [InlineData("Quadric", false)]
    [InlineData("Quadric", true)]
    [InlineData("Cardboard", false)]
    public void FollowsAnUnknownHandFromEitherFace(string surface, bool showsBack)
    {
        using var scene = new SyntheticSequence(seed: 1, frames: 50, showsBack);
        var errors = SixErrors.Of(
            scene,
            Enum.Parse<HandSurface>(surface),
            new ManifoldFilter(ArticulationPrior.Shipped, 1)
        );
        var held = SixErrors.Of([.. scene.Truth.Select(_ => scene.Truth[0])], scene.Truth);
        TestContext.Current.TestOutputHelper!.WriteLine($"{errors.Row("tracked")}\n{held.Row("held")}");
        var baseline = Baseline.Rendered($"papers/fingers/{surface} from the {(showsBack ? "back" : "palm")}");
        baseline.Share("present", errors.Present, atLeast: 0.95);
        baseline.Degrees("turn", errors.Six[1], atMost: SixErrors.Published[1]);
        baseline.Degrees("flexions", errors.Flexions, atMost: held.Flexions / 2);
    }

    [Fact]
    public void ALeftHandIsTheMirrorImageOfARightOne()
    {
        using var scene = new SyntheticSequence(seed: 2, frames: 10);
        PaperHandTracker right = new(SyntheticSequence.Info, new(Side.Right)),
            left = new(SyntheticSequence.Info, new(Side.Left));
        foreach (var (frame, picture) in scene.Pictures.Index())
        {
            using var mirrored = picture.Flip(FlipMode.Y);
            var (original, image) = (
                right.Add(frame / 30.0, picture, null).Hand!,
                left.Add(frame / 30.0, mirrored, null).Hand!
            );
            Assert.Equal(original.Angles, image.Angles);
            Assert.All(original.Joints.Zip(image.Joints), pair =>
                Cases.Close(pair.First with { X = -pair.First.X }, pair.Second)
            );
            Assert.All(original.Joints.Zip(scene.Truth[frame]), pair =>
                Cases.Close(pair.Second, pair.First, 2 * original.PositionSd)
            );
        }
    }

    [Fact]
    public void RowsAreEmptyWhileTheHandIsGoneAndItIsFoundAgain()
    {
        using var scene = new SyntheticSequence(seed: 3, frames: 2);
        using var wall = new Mat(
            SyntheticSequence.Height,
            SyntheticSequence.Width,
            MatType.CV_8UC3,
            new Scalar(150, 140, 125)
        );
        var tracker = new PaperHandTracker(SyntheticSequence.Info, new(Side.Right));
        Mat[] pictures = [wall, scene.Pictures[0], wall, wall, scene.Pictures[1]];
        HandSample[] samples = [.. pictures.Select((picture, frame) => tracker.Add(frame * 0.25, picture, null))];
        Assert.Equal([false, true, false, false, true], samples.Select(sample => sample.Hand is not null));
        Assert.All(samples, sample =>
            Assert.Equal(sample.Hand is null, sample is { Status: HandStatus.NoHand, Advice: not null })
        );
    }

    [Slow]
    [Fact]
    public void OnTheImpairedPhantomItsBoundsHoldAndItWarnsOfItsPrior()
    {
        var folder = TestData.Shared("phantom/fingers_impaired");
        var (table, notes) = FileAnalysis.Hand(
            folder,
            new(Side.Right) { Method = TrackingMethod.Paper, UseDepth = false },
            smooth: true,
            _ => { },
            TestData.Cancellation
        );
        var truth = new NumberTable(Path.Combine(folder, "truth.csv"), "t_s");
        (double Error, double Bound)[] values =
        [
            .. from name in new[] { "index_mcp", "middle_pip", "ring_pip", "little_dip" }
            from frame in truth.Rows($"{name}_deg").Zip(table[$"{name}_deg"], table[$"{name}_sd_deg"])
            select (Math.Abs(frame.First.Values[0] - frame.Second), 1.96 * frame.Third),
        ];
        var covered = values.Average(value => value.Error <= value.Bound ? 1.0 : 0);
        var present = values.Where(value => !double.IsNaN(value.Error)).ToArray();
        var baseline = Baseline.Rendered("papers/fingers/impaired");
        baseline.Degrees("mean", present.Average(value => value.Error));
        baseline.Bounds(covered, BoundWidth.Of(present), coversAtLeast: 0.85);
        Assert.Contains(notes, note => note.ToString().Contains("hides contractures", StringComparison.Ordinal));
    }
}
