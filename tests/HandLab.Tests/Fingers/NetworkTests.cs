using System.Text.Json;
using HandLab.Kinematics.Geometry;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Fingers;

public class NetworkTests
{
    [Slow]
    [Fact]
    public void TheNetworksGiveWhatTheReferenceImplementationGives()
    {
        static double[][][] Reference(string name) =>
            JsonSerializer.Deserialize<double[][][]>(File.ReadAllText(TestData.Shared($"video/{name}.full.json")))!;
        var (pixels, world) = (Reference("asl_hand"), Reference("asl_hand_3d"));
        var (pixelErrors, worldErrors, last) = (new List<double>(), new List<double>(), default(Landmarks));
        foreach (var (index, _, image) in new VideoFile(TestData.Shared("video/asl_hand.25fps.mp4")).Frames())
        {
            using (image)
            {
                last = Landmarks.Read(
                    Network.FullLandmarks,
                    image,
                    last?.NextCrop ?? PalmDetector.Find(image, PalmDetector.Whole(image)).Single()
                );
            }

            // The reference puts pixel corners at whole numbers.
            Assert.True(last is { Presence: > 0.5, Rightness: > 0.5 });
            pixelErrors.AddRange(
                last.Pixels.Zip(pixels[index], (ours, theirs) =>
                    (ours - new Vec2(theirs[0] - 0.5, theirs[1] - 0.5)).Length
                )
            );
            worldErrors.AddRange(
                last.World.Zip(world[index], (ours, theirs) =>
                    (ours - new Vec3(theirs[0], theirs[1], theirs[2])).Length
                )
            );
        }

        Assert.Equal(21 * pixels.Length, pixelErrors.Count);
        var baseline = Baseline.Real("fingers/networks against their reference");
        baseline.Error("picture", pixelErrors.Average(), FigureUnit.Pixels, atMost: 1.5);
        baseline.Millimetres("world", 1000 * worldErrors.Average(), atMost: 0.5);
    }
}
