using HandLab.Kinematics.Geometry;
using HandLab.Tests.Kinematics;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;
using OpenCvSharp;

namespace HandLab.Tests.Fingers;

/// <summary>Each vectorised piece of the finger tracker against a plain one.</summary>
public class FastPieceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LinksComeNearestFirstAndNoneWithinReachIsMissed(bool isFlattened)
    {
        const double reach = 0.03,
            slip = 1e-5;
        var (random, body) = (new Random(5), Placed());
        var search = new LinkSearch();
        search.Place(body, isFlattened);
        Vec3 Seen(Vec3 point) => isFlattened ? new(point.X / point.Z, point.Y / point.Z, 0) : point;
        double Radius(int site) => body.Radii[site] / (isFlattened ? body.Centres[site].Z : 1);
        for (var trial = 0; trial < 300; trial++)
        {
            var point = Seen(
                body.Centres[trial % 21]
                    + new Vec3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5) * 0.02
            );
            var gaps = Array.ConvertAll(SphereMesh.Links, link =>
            {
                var (from, axis) = (
                    Seen(body.Centres[link.From]),
                    Seen(body.Centres[link.To]) - Seen(body.Centres[link.From])
                );
                var share = Math.Clamp((point - from).Dot(axis) / axis.LengthSquared, 0, 1);
                return (point - from - axis * share).Length - double.Lerp(Radius(link.From), Radius(link.To), share);
            });

            search.Begin(point);
            while (search.TakeNearest(reach, out var offset))
            {
                Assert.Equal(gaps[offset.Link], offset.Away.Length - offset.Radius, 1e-7);
                Assert.InRange(gaps[offset.Link], -1, Math.Min(gaps.Min(), reach) + slip);
                gaps[offset.Link] = double.PositiveInfinity;
            }

            Assert.InRange(gaps.Min(), reach - slip, double.PositiveInfinity);
        }
    }

    [Fact]
    public void ColoursFallIntoThePlainFormulasBins()
    {
        using var picture = new Mat(64, 64, MatType.CV_8UC3);
        new Random(6).NextBytes(picture.AsSpan<byte>());
        (picture.AsSpan<Vec3b>()[0], picture.AsSpan<Vec3b>()[1]) = (default, new(255, 255, 255));
        var (colors, bins) = (picture.AsSpan<Vec3b>().ToArray(), new int[64 * 64]);
        ColorCounts.Bin(picture, bins);
        static int Plain(Vec3b color)
        {
            var (blue, green, red) = color;
            var (sum, scale) = (blue + green + red, 1f / (blue + green + red + 60));
            return (
                    (int)(1 + Math.Sqrt(sum / 766.0) * 10) * 24
                    + Math.Clamp((int)(9.5f + 36 * (red - blue) * scale), 1, 22)
                ) * 24
                + Math.Clamp((int)(12.5f + 40 * (2 * green - blue - red) * scale), 1, 22);
        }

        Assert.Equal(colors.Select(Plain), bins);
        Assert.Equal(bins, colors.Select(ColorCounts.Bin));
    }

    private static PosedHand Placed()
    {
        var body = new PosedHand();
        body.Place(
            new(new(Rotation.Exp(new(0.4, -1, 2)), new(0.1, 0, 0.5)), HandModelTests.AnyPosture(new(3))),
            new(BodyShape.Typical)
        );
        return body;
    }
}
