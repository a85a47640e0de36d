using System.Buffers.Binary;
using System.IO.Hashing;

namespace HandLab.Recordings.Images;

/// <summary>Checks an image before it is decoded: decoders allocate whatever a header claims, and paint a cut-off file grey.</summary>
internal static class ImageHeader
{
    public static ReadOnlySpan<byte> PngSignature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static bool IsWithinLimit(long width, long height) =>
        width is > 0 and <= Limits.ImageSide && height is > 0 and <= Limits.ImageSide;

    /// <summary>True for a JPEG that runs to its end marker and is within the size limit.</summary>
    public static bool IsSoundJpeg(ReadOnlySpan<byte> jpeg)
    {
        if (!jpeg.StartsWith<byte>([0xFF, 0xD8]))
            return false;
        for (
            var at = 2;
            at + 9 <= jpeg.Length && jpeg[at] == 0xFF;
            at += jpeg[at + 1] == 0xFF ? 1 : 2 + BinaryPrimitives.ReadUInt16BigEndian(jpeg[(at + 2)..])
        )
        {
            // C0 to CF start a frame, except for the Huffman, reserved and arithmetic table markers.
            if (jpeg[at + 1] is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC))
            {
                return IsWithinLimit(
                        BinaryPrimitives.ReadUInt16BigEndian(jpeg[(at + 7)..]),
                        BinaryPrimitives.ReadUInt16BigEndian(jpeg[(at + 5)..])
                    )
                    && jpeg[at..].LastIndexOf<byte>([0xFF, 0xD9]) >= 0;
            }
        }

        return false;
    }

    /// <summary>A sound PNG in 16-bit grey.</summary>
    public static bool IsSoundDepthPng(ReadOnlySpan<byte> png) => IsSoundPng(png) && png[24] == 16 && png[25] == 0;

    /// <summary>True for a whole PNG whose checksums hold and that is within the size limit.</summary>
    public static bool IsSoundPng(ReadOnlySpan<byte> png)
    {
        if (
            png.Length < 33
            || !png.StartsWith(PngSignature)
            || !IsWithinLimit(
                BinaryPrimitives.ReadUInt32BigEndian(png[16..]),
                BinaryPrimitives.ReadUInt32BigEndian(png[20..])
            )
        )
        {
            return false;
        }

        for (var rest = png[PngSignature.Length..]; rest.Length >= 12; )
        {
            var length = BinaryPrimitives.ReadUInt32BigEndian(rest);
            if (length > rest.Length - 12)
                return false;
            var typeAndData = rest.Slice(4, 4 + (int)length);
            if (Crc32.HashToUInt32(typeAndData) != BinaryPrimitives.ReadUInt32BigEndian(rest[(8 + (int)length)..]))
                return false;
            if (typeAndData.StartsWith("IEND"u8))
                return true;
            rest = rest[(12 + (int)length)..];
        }

        return false;
    }
}
