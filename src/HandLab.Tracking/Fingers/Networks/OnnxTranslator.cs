using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;

namespace HandLab.Tracking.Fingers.Networks;

/// <summary>Rewrites a TensorFlow Lite network for ONNX Runtime. Images go from channels last to channels first, the input too.</summary>
internal sealed class OnnxTranslator
{
    private const int FloatType = (int)TensorProto.Types.DataType.Float;

    private readonly GraphProto _graph = new() { Name = "network" };

    public static byte[] Translate(TfLiteModel model)
    {
        var translator = new OnnxTranslator();
        translator._graph.Input.Add(Describe(model.Input.Name, ChannelsFirst(model.Input.Shape)));
        translator._graph.Output.Add(model.Outputs.Select(output => Describe(output.Name, output.Shape)));
        foreach (var step in model.Operators)
        {
            translator.Add(step);
            translator._graph.Node[^1].Output[0] = step.Output.Name;
        }

        return new ModelProto
        {
            IrVersion = 8,
            OpsetImport = { new OperatorSetIdProto { Version = 13 } },
            Graph = translator._graph,
        }.ToByteArray();
    }

    private static int[] ChannelsFirst(int[] shape) => [shape[0], shape[3], shape[1], shape[2]];

    private static ValueInfoProto Describe(string name, int[] shape) =>
        new()
        {
            Name = name,
            Type = new()
            {
                TensorType = new()
                {
                    ElemType = FloatType,
                    Shape = new()
                    {
                        Dim = { shape.Select(size => new TensorShapeProto.Types.Dimension { DimValue = size }) },
                    },
                },
            },
        };

    private static AttributeProto Setting(string name, params int[] values) =>
        new()
        {
            Name = name,
            Type = AttributeProto.Types.AttributeType.Ints,
            Ints = { values.Select(value => (long)value) },
        };

    private static AttributeProto Setting(string name, int value) =>
        new()
        {
            Name = name,
            Type = AttributeProto.Types.AttributeType.Int,
            I = value,
        };

    private static AttributeProto Setting(string name, string value) =>
        new()
        {
            Name = name,
            Type = AttributeProto.Types.AttributeType.String,
            S = ByteString.CopyFromUtf8(value),
        };

    /// <summary>Both kinds of padding follow from the sizes. An odd pixel goes to the end.</summary>
    private static AttributeProto[] Window(TfLiteOperator step, int height, int width)
    {
        var (input, output, down, across) = (
            step.Inputs[0].Shape,
            step.Output.Shape,
            step.Options.Int(2),
            step.Options.Int(1)
        );
        var (rows, columns) = (
            Math.Max(0, (output[1] - 1) * down + height - input[1]),
            Math.Max(0, (output[2] - 1) * across + width - input[2])
        );
        return
        [
            Setting("kernel_shape", height, width),
            Setting("strides", down, across),
            Setting("pads", rows / 2, columns / 2, rows - rows / 2, columns - columns / 2),
        ];
    }

    private string Add(TfLiteOperator step)
    {
        var (input, options, other) = (step.Inputs[0].Name, step.Options, step.Inputs[^1]);
        return step.Code switch
        {
            TfLiteCode.Conv => Activate(Convolve(step, isDepthwise: false), options.Byte(3)),
            TfLiteCode.DepthwiseConv => Activate(Convolve(step, isDepthwise: true), options.Byte(4)),
            TfLiteCode.Add => Activate(Node("Add", [input, other.Name]), options.Byte(0)),
            TfLiteCode.FullyConnected => Activate(
                Node(
                    "Gemm",
                    [input, .. step.Inputs.Skip(1).Select(tensor => Constant(tensor.Floats(), tensor.Shape))],
                    Setting("transB", 1)
                ),
                options.Byte(0)
            ),
            TfLiteCode.Logistic => Node("Sigmoid", [input]),
            TfLiteCode.PRelu => Node("PRelu", [input, Constant(other.Floats(), [other.Shape[^1], 1, 1])]),
            TfLiteCode.MaxPool => Node("MaxPool", [input], Window(step, options.Int(4), options.Int(3))),
            TfLiteCode.Mean => Node("Flatten", [Node("GlobalAveragePool", [input])]),
            TfLiteCode.Pad when other.Ints() is var pads => Node(
                "Pad",
                [input, Constant([pads[0], pads[6], pads[2], pads[4], pads[1], pads[7], pads[3], pads[5]])]
            ),
            TfLiteCode.Reshape => Node(
                "Reshape",
                [Node("Transpose", [input], Setting("perm", 0, 2, 3, 1)), Constant(step.Output.Shape)]
            ),
            TfLiteCode.Concatenation => Node(
                "Concat",
                [.. step.Inputs.Select(tensor => tensor.Name)],
                Setting("axis", options.Int(0))
            ),
            TfLiteCode.ResizeBilinear => Node(
                "Resize",
                [input, "", "", Constant(ChannelsFirst(step.Output.Shape))],
                Setting("mode", "linear"),
                Setting(
                    "coordinate_transformation_mode",
                    options.Byte(2) == 1 ? "align_corners"
                        : options.Byte(3) == 1 ? "half_pixel"
                        : "asymmetric"
                )
            ),
            _ => throw new NotSupportedException($"TensorFlow Lite operator {step.Code} has no translation."),
        };
    }

    /// <summary>Kernels come as output, row, column, input. A depthwise one has its channels in the last place.</summary>
    private string Convolve(TfLiteOperator step, bool isDepthwise)
    {
        var (shape, source) = (step.Inputs[1].Shape, step.Inputs[1].Floats());
        var (area, channels, kernel) = (shape[1] * shape[2], shape[3], new float[source.Length]);
        for (var index = 0; index < source.Length; index++)
        {
            kernel[(index / (area * channels) * channels + index % channels) * area + index / channels % area] = source[
                index
            ];
        }

        return Node(
            "Conv",
            [
                step.Inputs[0].Name,
                Constant(kernel, isDepthwise ? [channels, 1, shape[1], shape[2]] : ChannelsFirst(shape)),
                Constant(step.Inputs[2].Floats(), step.Inputs[2].Shape),
            ],
            [.. Window(step, shape[1], shape[2]), Setting("group", isDepthwise ? channels : 1)]
        );
    }

    private string Activate(string input, int function) =>
        function switch
        {
            0 => input,
            1 => Node("Relu", [input]),
            3 => Node("Clip", [input, Constant([0f], []), Constant([6f], [])]),
            _ => throw new NotSupportedException($"TensorFlow Lite activation {function} has no translation."),
        };

    private string Node(string kind, string[] inputs, params AttributeProto[] settings)
    {
        var output = $"node{_graph.Node.Count}";
        _graph.Node.Add(
            new NodeProto
            {
                OpType = kind,
                Input = { inputs },
                Output = { output },
                Attribute = { settings },
            }
        );
        return output;
    }

    private string Constant(float[] values, int[] shape) =>
        Constant(
            new TensorProto
            {
                DataType = FloatType,
                Dims = { shape.Select(size => (long)size) },
                RawData = ByteString.CopyFrom(MemoryMarshal.AsBytes(values.AsSpan())),
            }
        );

    private string Constant(int[] values) =>
        Constant(
            new TensorProto
            {
                DataType = (int)TensorProto.Types.DataType.Int64,
                Dims = { values.Length },
                Int64Data = { values.Select(value => (long)value) },
            }
        );

    private string Constant(TensorProto tensor)
    {
        tensor.Name = $"constant{_graph.Initializer.Count}";
        _graph.Initializer.Add(tensor);
        return tensor.Name;
    }
}
