using System.Text.Json;
using System.Text.Json.Serialization;
using HandLab.Agent.Devices;
using HandLab.Agent.Devices.Depth;
using HandLab.Agent.Devices.Serial;
using HandLab.Agent.Devices.Webcams;
using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;

namespace HandLab.Agent.Sources;

/// <summary>Opens a recording. The agent has no video decoder, so its host decides what can be replayed.</summary>
internal delegate IReadingSource OpenRecording(
    IReadOnlyList<string> paths,
    ImuHints hints,
    IReadOnlyList<ImuPlace>? places
);

/// <param name="Name">As <see cref="Webcam.Names"/> gives it, or a part of that.</param>
internal sealed record WebcamSetup(string Name)
{
    /// <summary>Null for the usual one.</summary>
    public CameraMode? Mode { get; init; }

    public bool IsMirrored { get; init; }

    /// <summary>Clockwise.</summary>
    public int Degrees { get; init; }
}

/// <param name="Uri">Null for the first.</param>
internal sealed record DepthCameraSetup(string? Uri, bool IsRegistered);

/// <param name="Places">In the order of the sensors' numbers.</param>
internal sealed record SerialSetup(string Port, int Baud, IReadOnlyList<ImuPlace> Places);

internal sealed record SimulatorSetup(bool HasCamera, bool IsBare);

/// <summary>A station's sensors, as it remembers them.</summary>
internal sealed record StationSetup
{
    private const int CurrentFormat = 1;
    private const string FileName = "setup.json";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
    };

    public int FormatVersion { get; init; } = CurrentFormat;
    public WebcamSetup? Webcam { get; init; }
    public DepthCameraSetup? DepthCamera { get; init; }
    public IReadOnlyList<SerialSetup> Serial { get; init; } = [];
    public IReadOnlyList<string> Replay { get; init; } = [];
    public SimulatorSetup? Simulator { get; init; }

    /// <summary>Of replayed or simulated IMUs.</summary>
    public IReadOnlyList<ImuPlace>? Places { get; init; }

    public ImuHints Hints { get; init; } = new();

    /// <summary>Null if there is none.</summary>
    public static StationSetup? Load(string folder)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            return !File.Exists(path)
                ? null
                : JsonSerializer.Deserialize<StationSetup>(File.ReadAllText(path), Json) switch
                {
                    { FormatVersion: > CurrentFormat } => throw new BadInputException(
                        $"{path}: written by a newer HandLab. Run that version, or give the sensors' options again."
                    ),
                    null or { Webcam: null, DepthCamera: null, Serial: [], Replay: [], Simulator: null } =>
                        throw new JsonException(),
                    var setup => setup,
                };
        }
        catch (JsonException error)
        {
            throw new BadInputException($"{path}: damaged. Give the sensors' options again, such as --camera.", error);
        }
    }

    public void Save(string folder) =>
        PrivateFiles.WriteText(Path.Combine(folder, FileName), JsonSerializer.Serialize(this, Json));

    public ICaptureSource Open(OpenRecording open, TextWriter log)
    {
        IDevice? camera =
            Webcam is { } webcam ? new Webcam(webcam)
            : DepthCamera is { } depth ? new DepthCamera(depth)
            : null;
        return Replay.Count > 0 ? Playback.Of(open(Replay, Hints, Places))
            : Simulator is { } simulator ? Playback.Simulator(simulator.HasCamera, simulator.IsBare, Places ?? [])
            : new DeviceRig(
                [.. camera is null ? [] : new[] { camera }, .. Serial.Select(port => new SerialImus(port, Hints, log))],
                log
            );
    }
}
