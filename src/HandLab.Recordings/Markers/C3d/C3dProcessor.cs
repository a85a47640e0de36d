using System.Buffers.Binary;

namespace HandLab.Recordings.Markers.C3d;

/// <summary>The machine whose number formats a C3D file uses, by its code in the parameter section.</summary>
internal enum C3dProcessor
{
    Intel = 84,
    Dec = 85,
    Mips = 86,
}

internal static class C3dNumbers
{
    public static ushort Word(this C3dProcessor processor, ReadOnlySpan<byte> bytes) =>
        processor == C3dProcessor.Mips
            ? BinaryPrimitives.ReadUInt16BigEndian(bytes)
            : BinaryPrimitives.ReadUInt16LittleEndian(bytes);

    public static double Real(this C3dProcessor processor, ReadOnlySpan<byte> bytes) =>
        processor switch
        {
            C3dProcessor.Intel => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            C3dProcessor.Mips => BinaryPrimitives.ReadSingleBigEndian(bytes),

            // A VAX float has its high word first, and is a quarter of what the same bits mean in IEEE 754.
            _ => BitConverter.Int32BitsToSingle((processor.Word(bytes) << 16) | processor.Word(bytes[2..])) / 4.0,
        };
}
