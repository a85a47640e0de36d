using System.Buffers;
using HandLab.Tracking.Media;
using Microsoft.ML.OnnxRuntime;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Networks;

/// <summary>A pretrained network that takes one square picture. Each is loaded at its first use, and shared by every session.</summary>
internal sealed class Network(string file, System.Range bytes, int side)
{
    private readonly Lazy<InferenceSession> _session = new(() => Load(file, bytes));

    public static Network Palm { get; } = new("hands_solution_packed_assets.data", 11..2_341_291, 192);

    public static Network FullLandmarks { get; } = new("hand_landmark_full.tflite", .., 224);

    public static Network LiteLandmarks { get; } = new("hand_landmark_lite.tflite", .., 224);

    public int Side => side;

    /// <summary>Runs on the calling thread, and gives the outputs in the order of their names.</summary>
    /// <param name="picture">BGR, <see cref="Side"/> pixels each way.</param>
    public float[][] Run(Mat picture)
    {
        var (session, area) = (_session.Value, side * side);
        var planes = ArrayPool<float>.Shared.Rent(3 * area);
        var pixels = picture.AsSpan<Vec3b>();
        for (var index = 0; index < pixels.Length; index++)
        {
            (planes[index], planes[area + index], planes[2 * area + index]) = (
                pixels[index].Item2 * (1f / 255),
                pixels[index].Item1 * (1f / 255),
                pixels[index].Item0 * (1f / 255)
            );
        }

        using var input = OrtValue.CreateTensorValueFromMemory(
            OrtMemoryInfo.DefaultInstance,
            planes.AsMemory(0, 3 * area),
            [1, 3, side, side]
        );
        using var options = new RunOptions();
        using var outputs = session.Run(
            options,
            session.InputNames,
            [input],
            [.. session.OutputNames.Order(StringComparer.Ordinal)]
        );
        ArrayPool<float>.Shared.Return(planes);
        return [.. outputs.Select(output => output.GetTensorDataAsSpan<float>().ToArray())];
    }

    private static InferenceSession Load(string file, System.Range bytes)
    {
        // ONNX Runtime reports its use to Microsoft unless this is set before it loads.
        NativeEnvironment.Set("ORT_DISABLE_TELEMETRY", "1", overwrite: true);
        var model = TfLiteModel.Read(Weights.Read(Path.Combine(Weights.Folder, file), file)[bytes]);
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR,
        };
        return new(OnnxTranslator.Translate(model), options);
    }
}
