using System.Runtime.InteropServices;
using Google.FlatBuffers;

namespace HandLab.Tracking.Fingers.Networks;

/// <summary>A FlatBuffers table, read by the number that each field has in its schema. A field that is absent reads as zero or empty.</summary>
internal readonly struct FlatTable(Table table)
{
    public static FlatTable Root(byte[] file)
    {
        var buffer = new ByteBuffer(file);
        return new(new(buffer.GetInt(0), buffer));
    }

    public int Byte(int field) => Offset(field) is > 0 and var offset ? table.bb.Get(table.bb_pos + offset) : 0;

    public int Int(int field) => Offset(field) is > 0 and var offset ? table.bb.GetInt(table.bb_pos + offset) : 0;

    public string Text(int field) => table.__string(table.bb_pos + Offset(field));

    public FlatTable Child(int field) => At(table.bb_pos + Offset(field));

    public T[] Values<T>(int field)
        where T : struct =>
        Offset(field) is > 0 and var offset
            ? MemoryMarshal
                .Cast<byte, T>(
                    table
                        .bb.ToArraySegment(table.__vector(offset), table.__vector_len(offset) * Marshal.SizeOf<T>())
                        .AsSpan()
                )
                .ToArray()
            : [];

    public FlatTable[] Children(int field)
    {
        var children = new FlatTable[table.__vector_len(Offset(field))];
        for (var index = 0; index < children.Length; index++)
            children[index] = At(table.__vector(Offset(field)) + index * sizeof(int));
        return children;
    }

    private FlatTable At(int reference) => new(new(table.__indirect(reference), table.bb));

    private int Offset(int field) => table.__offset(4 + 2 * field);
}
