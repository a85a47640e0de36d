using CsCheck;
using HandLab.Tests.Support;
using HandLab.Tracking.Stickers.Detection;
using OpenCvSharp;

namespace HandLab.Tests.Stickers;

public class PatchTests
{
    [Fact]
    public void ThePatchesAreThoseThatOpenCvFinds() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 40], Gen.Int[0, 100], Gen.Int)
            .Check(drawn =>
            {
                var (width, height, percent, seed) = drawn;
                var random = new Random(seed);
                using Mat mask = new(height, width, MatType.CV_8UC1),
                    labels = new(),
                    statistics = new(),
                    centres = new();
                foreach (ref var cell in mask.AsSpan<byte>())
                    cell = (byte)(random.Next(100) < percent ? 255 : 0);
                Cv2.ConnectedComponentsWithStats(mask, labels, statistics, centres);
                Assert.Equal(
                    statistics
                        .AsSpan<int>()
                        .ToArray()
                        .Chunk(5)
                        .Skip(1)
                        .Select(row => (row[0], row[1], row[2], row[3], row[4]))
                        .Order(),
                    Patches
                        .Of(mask)
                        .Select(patch => (patch.Box.X, patch.Box.Y, patch.Box.Width, patch.Box.Height, patch.Area))
                        .Order()
                );
            });
}
