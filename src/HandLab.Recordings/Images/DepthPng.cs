using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace HandLab.Recordings.Images;

/// <summary>Writes depth as a 16-bit grey PNG, which the station's portable image library cannot.</summary>
internal static class DepthPng
{
    private const byte SubtractRowAbove = 2;

    public static byte[] Encode(ReadOnlySpan<ushort> depth, int width, int height)
    {
        using var pixels = new MemoryStream();
        using (
            var deflate = new ZLibStream(pixels, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true)
        )
        {
            var row = new byte[1 + 2 * width];
            row[0] = SubtractRowAbove;
            for (var y = 0; y < height; y++)
            {
                for (var x = 0; x < width; x++)
                {
                    int here = depth[y * width + x],
                        above = y == 0 ? 0 : depth[(y - 1) * width + x];
                    row[1 + 2 * x] = (byte)((here >> 8) - (above >> 8));
                    row[2 + 2 * x] = (byte)(here - above);
                }

                deflate.Write(row);
            }
        }

        Span<byte> header = [0, 0, 0, 0, 0, 0, 0, 0, 16, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], height);
        return
        [
            .. ImageHeader.PngSignature,
            .. Chunk("IHDR"u8, header),
            .. Chunk("IDAT"u8, pixels.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        byte[] chunk = [0, 0, 0, 0, .. type, .. data, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk, data.Length);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), Crc32.HashToUInt32(chunk.AsSpan(4..^4)));
        return chunk;
    }
}
