using HandLab.Recordings.Images;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.Tests.Recordings;

public class ImageTests
{
    private static readonly ushort[] Depth = [.. Enumerable.Range(0, 64 * 48).Select(index => (ushort)(index * 7919))];

    [Fact]
    public void AnIndependentDecoderReadsOurDepthExactly()
    {
        using var frame = CameraFrame.FromJpeg(0, Jpeg(), DepthPng.Encode(Depth, 64, 48));
        Assert.Equal(Depth, frame.Depth!.AsSpan<ushort>().ToArray());
    }

    [Fact]
    public void AnImageCutOffAnywhereIsCorrupt()
    {
        var (jpeg, png) = (Jpeg(), DepthPng.Encode(Depth, 64, 48));
        Assert.True(ImageHeader.IsSoundJpeg(jpeg) && ImageHeader.IsSoundDepthPng(png));
        Assert.All(Enumerable.Range(0, jpeg.Length), length =>
            Assert.False(ImageHeader.IsSoundJpeg(jpeg.AsSpan(0, length)))
        );
        Assert.All(Enumerable.Range(0, png.Length), length =>
            Assert.False(ImageHeader.IsSoundDepthPng(png.AsSpan(0, length)))
        );
    }

    [Fact]
    public void AHeaderThatClaimsBillionsOfPixelsIsRefused()
    {
        var jpeg = Jpeg();
        jpeg.AsSpan(jpeg.AsSpan().IndexOf<byte>([0xFF, 0xC0]) + 5, 4).Fill(0xEE);
        Assert.False(ImageHeader.IsSoundJpeg(jpeg));
    }

    [Fact]
    public void DepthOfAnotherSizeIsNotUsed()
    {
        using var frame = CameraFrame.FromJpeg(0, Jpeg(), DepthPng.Encode(Depth, 48, 64));
        Assert.True(frame is { Color: not null, Depth: null, DepthIsCorrupt: true });
    }

    private static byte[] Jpeg()
    {
        using var image = new Mat(48, 64, MatType.CV_8UC3, Scalar.Teal);
        return image.ImEncode(".jpg");
    }
}
