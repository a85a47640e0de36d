using System.Runtime.InteropServices;

namespace HandLab.Tracking.Fingers.Networks;

/// <summary>The operators that the hand networks use, by their codes in TensorFlow Lite's schema.</summary>
internal enum TfLiteCode
{
    Add = 0,
    Concatenation = 2,
    Conv = 3,
    DepthwiseConv = 4,
    Dequantize = 6,
    FullyConnected = 9,
    Logistic = 14,
    MaxPool = 17,
    Reshape = 22,
    ResizeBilinear = 23,
    Pad = 34,
    Mean = 40,
    PRelu = 54,
}

/// <param name="Data">Empty unless the tensor is a constant.</param>
internal sealed record TfLiteTensor(string Name, int[] Shape, bool IsHalf, byte[] Data)
{
    public int[] Ints() => MemoryMarshal.Cast<byte, int>(Data).ToArray();

    public float[] Floats() =>
        IsHalf
            ? Array.ConvertAll(MemoryMarshal.Cast<byte, Half>(Data).ToArray(), half => (float)half)
            : MemoryMarshal.Cast<byte, float>(Data).ToArray();
}

internal sealed record TfLiteOperator(TfLiteCode Code, TfLiteTensor[] Inputs, TfLiteTensor Output, FlatTable Options);

/// <summary>The first graph of a TensorFlow Lite file.</summary>
internal sealed record TfLiteModel(TfLiteTensor Input, TfLiteTensor[] Outputs, TfLiteOperator[] Operators)
{
    public static TfLiteModel Read(byte[] file)
    {
        const int halfType = 1;
        var root = FlatTable.Root(file);
        var (codes, graph, buffers) = (root.Children(1), root.Children(2)[0], root.Children(4));
        var tensors = Array.ConvertAll(graph.Children(0), tensor => new TfLiteTensor(
            tensor.Text(3),
            tensor.Values<int>(0),
            tensor.Byte(1) == halfType,
            buffers[tensor.Int(2)].Values<byte>(0)
        ));
        TfLiteTensor[] Named(FlatTable table, int field) =>
            [.. table.Values<int>(field).Where(index => index >= 0).Select(index => tensors[index])];

        var operators = new List<TfLiteOperator>();
        foreach (var entry in graph.Children(3))
        {
            // A half-precision constant takes the place of its widened copy.
            var code = (TfLiteCode)codes[entry.Int(0)].Byte(0);
            if (code == TfLiteCode.Dequantize)
            {
                tensors[entry.Values<int>(2)[0]] = Named(entry, 1)[0];
            }
            else
            {
                operators.Add(
                    new(code, Named(entry, 1), Named(entry, 2)[0], entry.Byte(3) == 0 ? default : entry.Child(4))
                );
            }
        }

        return new(Named(graph, 1)[0], Named(graph, 2), [.. operators]);
    }
}
